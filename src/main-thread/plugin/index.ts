import { resolve } from 'node:path'
import {
  type Plugin,
  type TestProjectInlineConfiguration,
  type TestUserConfig,
  type ViteUserConfig,
  configDefaults,
} from 'vitest/config'
import type { VitestPluginContext } from 'vitest/node'
import { PACKAGE_NAME } from '../../shared/package.ts'
import { roleOf, unknownRole } from '../../vitest-internals/main-thread/config-role.ts'
import { applyHidingRules } from '../../vitest-internals/main-thread/hide-files.ts'
import {
  configureInjected,
  removeProject,
  selectWithParent,
} from '../../vitest-internals/main-thread/projects.ts'
import { type BrowserConfig, type EngineSpec, resolveEngines } from '../options/engine-specs.ts'
import { type Options, adoptConfig, withDefaults } from '../options/options.ts'
import { validateOptions } from '../options/validate.ts'
import { bindAllProjects, bindProject } from './bindings.ts'
import { ENGINE_PLUGIN, enginePlugin } from './engine-plugin.ts'
import { hideFromConfig, hideFromProjects } from './hide.ts'
import { type StandIn, findStandIn } from './project-filter.ts'
import { asProjectEntry, engineProject, nameOf, projectName } from './projects.ts'

/** Engines whose projects can only be added once the project around the plugin is set up. */
interface LateEngines {
  specs: EngineSpec[]
  test: TestUserConfig
  standIn: StandIn | undefined
}

/** The plugins of root configs, with their folders. A project that extends the root has a twin of each, which stays idle. */
const atRoot = new Map<string, string>()

/** Runs AssemblyScript tests in real browsers, each engine as a Vitest project named `as:<engine>`. */
export function assemblyscript(given: Options = {}): Plugin {
  validateOptions(given)
  const options = withDefaults(given, configDefaults.exclude)
  const api = {}
  let isRecognised = false
  let hasOwnBindings = false
  let claim: string | undefined
  let late: LateEngines | undefined

  const projectFor = (
    spec: EngineSpec,
    parent: string | undefined,
    test: TestUserConfig,
  ): TestProjectInlineConfiguration =>
    engineProject(projectName(parent, spec), spec, test, options, enginePlugin(spec, options))

  async function addLate({ specs, test, standIn }: LateEngines, context: VitestPluginContext): Promise<void> {
    const { project, vitest, injectTestProjects } = context
    const own =
      nameOf(test) ??
      (project.config.browser.enabled || /^\d*$/.test(project.name) ? undefined : project.name)
    const parent = standIn ? standIn.parent : own
    if (standIn) removeProject(project)
    else if (parent)
      selectWithParent(
        vitest,
        parent,
        specs.map((spec) => projectName(parent, spec)),
      )

    const definitions = specs.map((spec) => ({
      ...projectFor(spec, parent, test),
      root: project.config.root,
    }))
    for (const added of await injectTestProjects(definitions)) await configureInjected(added, ENGINE_PLUGIN)
  }

  return {
    name: PACKAGE_NAME,
    enforce: 'pre',
    api,

    async config(config: ViteUserConfig & { configFile?: string | false }, { command }) {
      const role = roleOf(config, command)
      if (!role) return
      isRecognised = true

      const test = (config.test ??= {})
      const root = resolve(test.root ?? config.root ?? '.')
      const folder = test.dir ? resolve(test.dir) : root
      const identity = JSON.stringify([config.configFile, given])
      adoptConfig(options, config, root)
      const folderOfTwin = role === 'project' ? atRoot.get(identity) : undefined
      if ((folderOfTwin ?? folder) === folder) hideFromConfig(test, options.include)
      if (folderOfTwin) return
      hasOwnBindings = role === 'project' && Boolean(given.bindings)
      if (role === 'root' && given.bindings) await bindAllProjects(api, options)
      if (role === 'project' || test.projects) await hideFromProjects(folder, options.include)

      const specs = await resolveEngines(given, (test.browser ?? {}) as BrowserConfig, root)
      const others = role === 'root' && (test.projects ?? asProjectEntry(config.configFile, root))
      if (others) {
        atRoot.set((claim = identity), folder)
        test.projects = [...others, ...specs.map((spec) => projectFor(spec, nameOf(test), test))]
        return
      }
      late = { specs, test: { ...test }, standIn: findStandIn(nameOf(test), root, specs) }
      if (late.standIn) Object.assign(test, { name: late.standIn.name, browser: { enabled: false } })
    },

    async configureVitest(context) {
      if (!isRecognised) throw unknownRole()
      applyHidingRules(context.vitest)
      const engines = late
      // The instances of a browser project share its plugins.
      late = undefined
      if (engines) await addLate(engines, context)
      if (hasOwnBindings) await bindProject(context.project, options)
    },

    closeBundle: () => void atRoot.delete(claim!),
  }
}
