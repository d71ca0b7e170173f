import type { ViteDevServer } from 'vite'
import type { TestProject, TestSpecification, Vitest } from 'vitest/node'
import { framed } from '../../shared/code-frame.ts'
import type { ShippedBuild } from '../../shared/shipped-build.ts'
import { isCoverageOn } from '../../vitest-internals/main-thread/coverage-provider.ts'
import {
  addToBrowserServer,
  addToServer,
  neverCache,
  usesVite,
} from '../../vitest-internals/main-thread/late-plugins.ts'
import { invalidate, widenRelated } from '../../vitest-internals/main-thread/module-graph.ts'
import { addReporter } from '../../vitest-internals/main-thread/reporters.ts'
import { beforeReporting } from '../../vitest-internals/main-thread/task-updates.ts'
import type { Compiler } from '../build/compiler.ts'
import { installCoverage } from '../coverage/index.ts'
import { BENCH_FILES, type ResolvedOptions } from '../options/options.ts'
import { optionError } from '../options/validate.ts'
import { Binding, type Workshop } from './binding.ts'
import { followSources, relatedThrough } from './changes.ts'
import { ServedBuilds } from './served.ts'
import { type StackSources, mapStacks } from './stacks.ts'
import { takeUsage } from './usage.ts'
import { StandIns } from './vite-plugin.ts'

/** Keyed by Vite's server: when the config changes, Vitest keeps its instance and starts a new server. */
const instances = new WeakMap<object, JavaScriptTests>()

export function javaScriptTestsOf(vitest: Vitest, compiler: Pick<Compiler, 'build'>): JavaScriptTests {
  if (!instances.has(vitest.vite)) instances.set(vitest.vite, new JavaScriptTests(vitest, compiler))
  return instances.get(vitest.vite)!
}

/** Connects the `bindings` option to the JavaScript projects of one Vitest. */
export class JavaScriptTests {
  private readonly vitest: Vitest
  private readonly compiler: Pick<Compiler, 'build'>
  private readonly packages = new Map<ResolvedOptions, Binding[]>()
  private readonly servers = new Map<ViteDevServer, StandIns>()
  private readonly projects = new Set<TestProject>()
  private readonly served = new ServedBuilds()
  private readonly latest = new Map<Binding, ShippedBuild>()

  constructor(vitest: Vitest, compiler: Pick<Compiler, 'build'>) {
    this.vitest = vitest
    this.compiler = compiler
    if (vitest.config.mergeReports) return

    addReporter(vitest, { onTestRunStart: (specifications) => this.startRun(specifications) })
    const sources = this.stackSources()
    beforeReporting(vitest, {
      onError: (error) => mapStacks(error, sources),
      onFile: (update) =>
        this.projects.has(update.project) && takeUsage(update, this.served, isCoverageOn(vitest)),
    })
    widenRelated(vitest, async (isChanged, projects) => {
      const pairs = [...new Set(projects.map(({ vite }) => vite))].flatMap((server) =>
        this.bindingsOf(server).map((binding) => relatedThrough(binding, server, isChanged)),
      )
      return (await Promise.all(pairs)).flat()
    })
    if (vitest.config.watch) followSources(vitest, () => [...this.packages.values()].flat())
  }

  /** The bindings of the root config serve its `globalSetup` and all of its projects. */
  attachRoot(projects: TestProject[], options: ResolvedOptions): void {
    const { vite, config } = this.vitest
    const bindings = this.bindingsFor(config.root, options)
    const standIns = this.standInsOf(vite)
    neverCache(this.vitest, config, (id) => standIns.has(id))
    for (const each of [standIns, ...projects.map((project) => this.prepare(project))])
      for (const binding of bindings) each.add(binding, false)
  }

  attachProject(project: TestProject, options: ResolvedOptions): void {
    for (const binding of this.bindingsFor(project.config.root, options))
      this.prepare(project).add(binding, true)
  }

  private prepare(project: TestProject): StandIns {
    const standIns = this.standInsOf(project.vite)
    if (this.projects.has(project)) return standIns
    if (!usesVite(project))
      throw optionError(
        'options.bindings needs Vite to load the tests. Remove experimental.viteModuleRunner.',
      )
    const { config, vite } = project
    // The instances of a browser share its server.
    const isFirst = ![...this.projects].some((each) => each.vite === vite && each.config.browser.enabled)
    if (config.browser.enabled && isFirst) addToBrowserServer(project, standIns.plugin())
    this.projects.add(project)
    config.setupFiles = [...new Set([standIns.setupFile, ...config.setupFiles])]
    // The user's setup files may read a binary, so they must not run beside ours.
    for (const { sequence } of [config, this.vitest.config]) sequence.setupFiles = 'list'
    neverCache(this.vitest, config, (id) => standIns.has(id))
    return standIns
  }

  private bindingsFor(root: string, options: ResolvedOptions): Binding[] {
    if (!this.packages.has(options)) this.packages.set(options, this.createBindings(root, options))
    return this.packages.get(options)!
  }

  private createBindings(root: string, options: ResolvedOptions): Binding[] {
    const { sources, include, asconfig, cache } = options
    const entries = Object.entries(options.bindings ?? {})
    const testFiles = [...include, ...BENCH_FILES]
    const isGenerated = (path: string): boolean => [...this.servers.values()].some((each) => each.has(path))
    const workshop: Workshop = {
      root,
      asconfig,
      coverage: installCoverage(this.vitest, { root, sources, testFiles, isGenerated }),
      hasWebKit: () =>
        this.vitest.projects.some(
          ({ config: { browser } }) => browser.enabled && /^(webkit|safari)$/.test(browser.name),
        ),
      compile: (request) => this.compiler.build(request, { cache, isAwaited: true }),
    }
    try {
      return entries.map(([key, entry]) => new Binding(key, entry, workshop))
    } catch (error) {
      throw optionError((error as Error).message)
    }
  }

  private standInsOf(server: ViteDevServer): StandIns {
    if (!this.servers.has(server)) {
      const standIns = new StandIns(server.config.root, (binding, artifact) =>
        this.served.serve(binding, artifact),
      )
      this.servers.set(server, standIns)
      addToServer(server, standIns.plugin())
    }
    return this.servers.get(server)!
  }

  private bindingsOf(server: ViteDevServer): Binding[] {
    return this.servers.get(server)?.bindings ?? []
  }

  /** The run waits for the builds, so that an `import()` inside a test does not compile on that test's clock. */
  private async startRun(specifications: readonly TestSpecification[]): Promise<void> {
    const needed = new Set(specifications.flatMap(({ project }) => this.bindingsOf(project.vite)))
    await Promise.all([...needed].map((binding) => this.refresh(binding)))
  }

  /** Drops the modules of an earlier build, whatever the watcher saw or missed. */
  private async refresh(binding: Binding): Promise<void> {
    const { vitest } = this
    const build = await binding.build()
    const earlier = this.latest.get(binding)
    this.latest.set(binding, build)
    if (vitest.config.watch) vitest.vite.watcher.add(binding.sourceFiles())
    if (!earlier || earlier === build) return
    this.served.forget(binding)
    for (const file of [binding.glue, binding.wasm]) invalidate(vitest, file)
  }

  private stackSources(): StackSources {
    return {
      buildNamed: (name) => {
        const served = this.served.find(name)
        return served && { root: served.binding.workshop.root, code: served.artifact.code }
      },
      isGenerated: (path) => [...this.servers.values()].some((each) => each.isOwnCode(path)),
      codeFrame: framed,
    }
  }
}
