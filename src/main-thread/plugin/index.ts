import { basename, resolve } from 'node:path'
import {
  type Plugin,
  type TestProjectInlineConfiguration,
  type TestUserConfig,
  type ViteUserConfig,
  configDefaults,
} from 'vitest/config'
import type { TestProject } from 'vitest/node'
import type { EngineSpec } from '../engines/engine.ts'
import type { Orchestrator } from '../orchestrator.ts'
import { PACKAGE_NAME } from '../../shared/package.ts'
import { slash } from '../../shared/paths.ts'
import { commandLineOf, enginePlugin } from './engine-plugin.ts'
import { type BrowserConfig, resolveEngines } from './engine-specs.ts'
import { hideFromProject, hideFromProjects, hideFromResolved } from './hide.ts'
import { type Options, withDefaults } from './options.ts'
import { findStandIn } from './project-filter.ts'
import { engineProject, nameOf, projectName } from './projects.ts'
import { validateOptions } from './validate.ts'

/** Vitest takes only such a file as a project. */
const PROJECT_FILE = /^vite(st)?(\.[\w-]+)?\.config\./

/** The plugins of root configs. A project that extends the root has a twin of each, which must stay idle. */
const atRoot = new Set<string>()

/** Runs AssemblyScript tests in real browsers, each engine as a Vitest project named `as:<engine>`. */
export function assemblyscript(given: Options = {}): Plugin {
  validateOptions(given)
  const options = withDefaults(given, configDefaults.exclude)
  let orchestrator: Promise<Orchestrator> | undefined
  let notice: string | undefined
  let claim: string | undefined
  let late: { specs: EngineSpec[]; test: TestUserConfig; standIn: ReturnType<typeof findStandIn> } | undefined

  async function start(project: TestProject): Promise<Orchestrator> {
    const { Orchestrator } = await import('../orchestrator.ts')
    options.seed = commandLineOf(project).sequence?.seed ?? options.seed
    const started = new Orchestrator(options, project)
    if (notice) started.say(notice)
    hideFromProjects(project, options)
    return started
  }

  const projectFor = (
    spec: EngineSpec,
    parent: string | undefined,
    test: TestUserConfig,
  ): TestProjectInlineConfiguration =>
    engineProject(
      projectName(parent, spec),
      spec,
      test,
      options,
      enginePlugin(spec, (project) => (orchestrator ??= start(project))),
    )

  return {
    name: PACKAGE_NAME,
    enforce: 'pre',

    async config(config: ViteUserConfig & { configFile?: string | false }) {
      const plugins = ((config.plugins ?? []) as unknown[])
        .flat(Infinity)
        .map((plugin) => (plugin as Plugin)?.name)
      const isNested = plugins.includes('vitest:project')
      // Plain Vite, and the server of Vitest's browser mode, load the same config.
      if (!isNested && !plugins.includes('vitest:resolve-core')) return

      const test = (config.test ??= {})
      const root = resolve(test.root ?? config.root ?? '.')
      hideFromProject(test, options)
      const identity = JSON.stringify([config.configFile, given])
      if (isNested && atRoot.has(identity)) return

      Object.assign(options, {
        alias: config.resolve?.alias,
        seed: test.sequence?.seed,
        requireAssertions: test.expect?.requireAssertions ?? false,
      })
      const engines = await resolveEngines(given, (test.browser ?? {}) as BrowserConfig, root)
      const { specs } = engines
      notice = engines.notice

      const itself =
        config.configFile && PROJECT_FILE.test(basename(config.configFile))
          ? [slash(config.configFile)]
          : undefined
      const others = isNested ? undefined : (test.projects ?? itself)
      if (others) {
        atRoot.add((claim = identity))
        test.projects = [...others, ...specs.map((spec) => projectFor(spec, nameOf(test), test))]
        return
      }
      late = { specs, test: { ...test }, standIn: findStandIn(nameOf(test), root, specs) }
      if (late.standIn) Object.assign(test, { name: late.standIn.name, browser: { enabled: false } })
    },

    async configureVitest({ project, vitest, injectTestProjects }) {
      hideFromResolved(project, options)
      if (!late) return
      const { specs, test, standIn } = late
      // The instances of a browser project share its plugins.
      late = undefined
      const own =
        nameOf(test) ??
        (project.config.browser.enabled || /^\d*$/.test(project.name) ? undefined : project.name)
      const parent = standIn ? standIn.parent : own
      const names = specs.map((spec) => projectName(parent, spec))
      if (standIn) vitest.projects = vitest.projects.filter((each) => each !== project)
      // A filter that names the parent means all of its projects, as for browser instances.
      else if (parent && vitest.config.project.includes(parent)) vitest.config.project.push(...names)

      const definitions = specs.map((spec) => ({
        ...projectFor(spec, parent, test),
        root: project.config.root,
      }))
      for (const added of await injectTestProjects(definitions)) {
        // Vitest does not call this hook for the projects that it adds.
        const plugin = added.vite.config.plugins.find(
          ({ name }) => name === `${PACKAGE_NAME}:engine`,
        ) as Plugin
        await (plugin.configureVitest as Function)({ project: added, vitest })
      }
    },

    closeBundle: () => void atRoot.delete(claim!),
  }
}
