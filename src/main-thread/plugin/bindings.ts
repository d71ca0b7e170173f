import type { TestProject, Vitest } from 'vitest/node'
import { whenProjectsExist } from '../../vitest-internals/main-thread/root-hook.ts'
import type { JavaScriptTests } from '../bindings/index.ts'
import type { ResolvedOptions } from '../options/options.ts'
import { ENGINE_PLUGIN } from './engine-plugin.ts'

/** Loaded on demand, so that a project without the option pays nothing. */
async function load(vitest: Vitest): Promise<JavaScriptTests> {
  const [{ javaScriptTestsOf }, { orchestratorOf }] = await Promise.all([
    import('../bindings/index.ts'),
    import('../run/orchestrator.ts'),
  ])
  return javaScriptTestsOf(vitest, orchestratorOf(vitest).services.compiler)
}

const isJavaScript = ({ vite }: TestProject): boolean =>
  !vite.config.plugins.some(({ name }) => name === ENGINE_PLUGIN)

/** For the plugin in a root config. `api` is that plugin's. */
export function bindAllProjects(api: object, options: ResolvedOptions): Promise<void> {
  return whenProjectsExist(api, async (vitest, projects) =>
    (await load(vitest)).attachRoot(projects.filter(isJavaScript), options),
  )
}

/** For the plugin in one of `test.projects`. */
export async function bindProject(project: TestProject, options: ResolvedOptions): Promise<void> {
  ;(await load(project.vitest)).attachProject(project, options)
}
