import { pathToFileURL } from 'node:url'
import type { Plugin } from 'vitest/config'
import type { TestProject } from 'vitest/node'
import type { EngineSpec } from '../engines/engine.ts'
import type { Orchestrator } from '../orchestrator.ts'
import { PACKAGE_NAME, packagePath } from '../../shared/package.ts'
import { slash } from '../../shared/paths.ts'

const ADAPTER = pathToFileURL(packagePath('dist/src/vitest-worker/index.js')).href
const OWN_CODE = slash(packagePath('dist/'))

/** The flags that Vitest does not pass on to every project, wherever each version keeps them. */
export function commandLineOf({ vitest }: TestProject): {
  browser?: { name?: string; headless?: boolean }
  hookTimeout?: number
  sequence?: { seed?: number }
} {
  const { _cliOptions, config } = vitest as any
  return config.cliOptions ?? _cliOptions ?? {}
}

function applyCommandLine(project: TestProject, spec: EngineSpec): void {
  const { config } = project
  const { browser, hookTimeout } = commandLineOf(project)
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

/** The one plugin of an engine's project. To Vite, a test file is a few lines of JavaScript, and a source is nothing. */
export function enginePlugin(
  spec: EngineSpec,
  orchestratorFor: (project: TestProject) => Promise<Orchestrator>,
): Plugin {
  let orchestrator: Orchestrator
  const projects: TestProject[] = []

  return {
    name: `${PACKAGE_NAME}:engine`,
    enforce: 'pre',
    // What is left of a `.ts` file here is plain JavaScript, so the user's tsconfig is best left unread.
    config: () => ({ esbuild: false, oxc: false }),

    async configureVitest({ project, vitest }) {
      const chosen = commandLineOf(project).browser?.name
      if (chosen && chosen !== spec.engine)
        return void (vitest.projects = vitest.projects.filter((each) => each !== project))
      applyCommandLine(project, spec)
      projects.push(project)
      orchestrator = await orchestratorFor(project)
      orchestrator.attach(project, spec)
    },

    async load(id) {
      if (
        id.startsWith('\0') ||
        id.startsWith(OWN_CODE) ||
        /\/node_modules\/(@vitest|vitest|vite)\//.test(id)
      )
        return undefined
      // An empty block in JavaScript, and an empty object in JSON.
      if (
        !projects.some((project) => project.matchesTestGlob(id, () => '') || orchestrator.files.isBench(id))
      )
        return '{}'

      const { config, vite } = orchestrator.vitest
      const isGraphUsed = config.watch || config.related || config.changed
      const dependencies = isGraphUsed ? await orchestrator.files.dependenciesOf(id) : []
      if (config.watch) vite.watcher.add(dependencies)
      return testModule(id, dependencies)
    },
  }
}
