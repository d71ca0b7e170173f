import { pathToFileURL } from 'node:url'
import type { Plugin } from 'vitest/config'
import type { TestProject } from 'vitest/node'
import { PACKAGE_NAME, packagePath } from '../../shared/package.ts'
import { slash } from '../../shared/paths.ts'
import { applyHidingRules } from '../../vitest-internals/main-thread/hide-files.ts'
import { removeProject } from '../../vitest-internals/main-thread/projects.ts'
import { commandLineOf } from '../../vitest-internals/main-thread/settings.ts'
import type { TestFiles } from '../build/test-files.ts'
import type { EngineSpec } from '../options/engine-specs.ts'
import type { ResolvedOptions } from '../options/options.ts'

export const ENGINE_PLUGIN = `${PACKAGE_NAME}:engine`

const ADAPTER = pathToFileURL(packagePath('dist/src/vitest-worker/index.js')).href
const OWN_CODE = slash(packagePath('dist/'))

function applyCommandLine({ config, vitest }: TestProject, spec: EngineSpec): void {
  const { browser, hookTimeout } = commandLineOf(vitest)
  spec.headless = browser?.headless ?? spec.headless
  config.hookTimeout = hookTimeout ?? config.hookTimeout
  // The adapter reaches the orchestrator as a thread of its process, and takes one test at a time.
  config.pool = 'threads'
  config.sequence.concurrent = false
}

/** Dependencies are named but never loaded, for watch mode and `vitest related`. */
function testModule(file: string, dependencies: string[]): string {
  return [
    `import * as vitest from 'vitest'`,
    `import { registerFile } from ${JSON.stringify(ADAPTER)}`,
    `await registerFile(vitest, ${JSON.stringify(file)})`,
    ...dependencies.map((each) => `if (false) import(${JSON.stringify(each)})`),
  ].join('\n')
}

const isJavaScript = (id: string): boolean =>
  id.startsWith('\0') || id.startsWith(OWN_CODE) || /\/node_modules\/(@vitest|vitest|vite)\//.test(id)

/** The one plugin of an engine's project. To Vite, a test file is a few lines of JavaScript, and a source is nothing. */
export function enginePlugin(spec: EngineSpec, options: ResolvedOptions): Plugin {
  let files: TestFiles
  const projects: TestProject[] = []

  return {
    name: ENGINE_PLUGIN,
    enforce: 'pre',
    // What is left of a `.ts` file here is plain JavaScript, so the user's tsconfig is best left unread.
    config: () => ({ esbuild: false, oxc: false }),

    async configureVitest({ project, vitest }) {
      applyHidingRules(vitest)
      const chosen = commandLineOf(vitest).browser?.name
      if (chosen && chosen !== spec.engine) return removeProject(project)
      applyCommandLine(project, spec)
      projects.push(project)
      const { orchestratorOf } = await import('../run/orchestrator.ts')
      files = orchestratorOf(vitest).attach(project, spec, options).testPackage.files
    },

    async load(id) {
      if (isJavaScript(id)) return undefined
      // An empty block in JavaScript, and an empty object in JSON.
      if (!projects.some((project) => project.matchesTestGlob(id, () => '') || files.isBench(id))) return '{}'

      const { config, vite } = projects[0].vitest
      const isGraphUsed = config.watch || config.related || config.changed
      const dependencies = isGraphUsed ? await files.dependenciesOf(id, spec) : []
      if (config.watch) vite.watcher.add(dependencies)
      return testModule(id, dependencies)
    },
  }
}
