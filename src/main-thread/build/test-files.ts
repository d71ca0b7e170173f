import { existsSync, readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { escapePath, globSync } from 'tinyglobby'
import type { BuildRequest } from '../../../protocol.ts'
import type { Build } from '../../shared/artifact.ts'
import { createMatcher } from '../../shared/globs.ts'
import { type Inputs, attempt, inputFiles, isAffectedBy } from '../../shared/inputs.ts'
import { locateAsc } from '../../shared/locate-asc.ts'
import { absolutePath, isInPackage, relativePath } from '../../shared/paths.ts'
import { readText } from '../../shared/read-text.ts'
import { BENCH_FILES, type EngineOptions, type ResolvedOptions } from '../options/options.ts'
import { optionError } from '../options/validate.ts'
import { findAsPectAsconfig, findAsPectIncludes, isAsPectInput } from './as-pect.ts'
import type { Compiler } from './compiler.ts'
import { GlueBundles } from './glue-bundles.ts'
import { ImportsBundle } from './imports-bundle.ts'
import { mayHoldTests } from './in-source.ts'

/** How one engine's build differs from the plugin's. */
export type Variant = Pick<EngineOptions, 'target' | 'compilerFlags'>

type Builder = Pick<Compiler, 'build'>

/** The part of a project's config that says which files are its tests. */
interface TestPatterns {
  include: string[]
  dir?: string
  root: string
}

/** Knows which files of a package are tests, how each is built, and what it is built from. */
export class TestFiles {
  readonly imports: ImportsBundle | undefined
  readonly glue: GlueBundles
  private readonly root: string
  private readonly options: ResolvedOptions
  private readonly compiler: Builder
  private readonly coverageScope: () => BuildRequest['coverage']
  private readonly matches: Record<'test' | 'bench' | 'source', (path: string) => boolean>
  private readonly inSource: Set<string>
  /** What the latest builds of each test file looked at. */
  private readonly inputs = new Map<string, Map<Variant, Inputs>>()

  constructor(
    root: string,
    options: ResolvedOptions,
    compiler: Builder,
    coverageScope: () => BuildRequest['coverage'],
  ) {
    this.root = root
    this.options = options
    this.compiler = compiler
    this.coverageScope = coverageScope
    locateAsc(root)
    for (const name of ['asconfig', 'imports'] as const) {
      const file = options[name] && resolve(root, options[name])
      if (file && !existsSync(file)) throw optionError(`options.${name} names ${file}, which does not exist.`)
    }
    this.imports = options.imports
      ? new ImportsBundle(root, resolve(root, options.imports), options.alias)
      : undefined
    this.glue = new GlueBundles(root, options.alias)

    this.matches = {
      test: createMatcher(options.include, options.exclude),
      bench: createMatcher(BENCH_FILES, options.exclude),
      source: createMatcher(options.sources, options.exclude),
    }
    const sources = globSync(options.sources, {
      cwd: root,
      dot: true,
      ignore: options.exclude,
      expandDirectories: false,
    })
    this.inSource = new Set(
      sources.map((path) => absolutePath(root, path)).filter((file) => this.holdsInSourceTests(file)),
    )
  }

  holdsInSourceTests(file: string): boolean {
    const path = relativePath(this.root, file)
    if (!this.matches.source(path) || this.matches.test(path) || this.matches.bench(path)) return false
    // A file that cannot be decoded may still hold tests, and compiling it will say what is wrong.
    return mayHoldTests(attempt(() => readText(file)) ?? attempt(() => readFileSync(file, 'latin1')) ?? '')
  }

  /** Vitest's own `includeSource` looks for `import.meta.vitest`, so these are included by name. */
  addInSourceTests(config: TestPatterns, files: Iterable<string> = this.inSource): void {
    for (const file of files) {
      this.inSource.add(file)
      config.include = [...config.include, escapePath(relativePath(config.dir || config.root, file))]
    }
  }

  hasInSourceTests(file: string): boolean {
    return this.inSource.has(file)
  }

  isBench(file: string): boolean {
    return this.matches.bench(relativePath(this.root, file))
  }

  /** Begins a build that nothing waits for yet. */
  buildAhead(file: string, variant: Variant): void {
    void this.build(file, variant, false)
    void this.imports?.get()
  }

  async build(file: string, variant: Variant, isAwaited = true): Promise<Build> {
    const build = await this.compiler.build(this.requestFor(file, variant), {
      cache: this.options.cache,
      isAwaited,
    })
    const glue = 'artifact' in build ? await this.glue.get(build.artifact) : undefined
    const inputs = glue ? { ...build.inputs, ...glue.inputs } : build.inputs
    this.inputs.set(file, (this.inputs.get(file) ?? new Map()).set(variant, inputs))
    return { ...build, inputs }
  }

  /** The files outside packages that a test file's result depends on. */
  async dependenciesOf(file: string, variant: Variant): Promise<string[]> {
    const [build, imports] = await Promise.all([this.build(file, variant), this.imports?.get()])
    const own =
      'artifact' in build
        ? build.artifact.code.sources
            .filter(({ isUsers }) => isUsers)
            .map(({ path }) => absolutePath(this.root, path))
        : []
    const files = new Set([...inputFiles(this.root, { ...build.inputs, ...imports?.inputs }, true), ...own])
    return [...files].filter((each) => each !== file && !isInPackage(relativePath(this.root, each)))
  }

  /** The test files whose latest build read a file, or looked for it in vain. */
  dependentsOf(file: string): string[] {
    const path = relativePath(this.root, file)
    const isImported = `file:${path}` in (this.imports?.latest?.inputs ?? {})
    if (this.options.compat && isAsPectInput(path)) return [...this.inputs.keys()]
    return [...this.inputs]
      .filter(
        ([, variants]) =>
          isImported || [...variants.values()].some((inputs) => isAffectedBy(this.root, inputs, file)),
      )
      .map(([test]) => test)
  }

  private requestFor(file: string, variant: Variant): BuildRequest {
    const { root, options } = this
    const path = relativePath(root, file)
    const purpose = this.matches.bench(path) ? 'bench' : this.inSource.has(file) ? 'inSourceTest' : 'test'
    const asconfig = options.asconfig ?? (options.compat && findAsPectAsconfig(root)) ?? 'asconfig.json'
    const includes = options.compat && purpose === 'test' ? findAsPectIncludes(root) : []
    return {
      root,
      file: path,
      purpose,
      asconfig: asconfig && relativePath(root, resolve(root, asconfig)),
      target: variant.target ?? options.target,
      flags: [...includes, ...options.compilerFlags, ...(variant.compilerFlags ?? [])],
      globals: options.compat ?? (options.globals || purpose === 'inSourceTest' ? 'vitest' : 'none'),
      coverage: purpose === 'bench' ? undefined : this.coverageScope(),
    }
  }
}
