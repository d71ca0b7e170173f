// Changes to projects that are already resolved. They are the same in Vitest 3.2, 4.1 and 5.
import type { Plugin } from 'vitest/config'
import type { TestProject, Vitest, VitestPluginContext } from 'vitest/node'
import { need } from '../missing.ts'

export function removeProject(project: TestProject): void {
  project.vitest.projects = project.vitest.projects.filter((each) => each !== project)
}

/** Lets a `--project` filter that names `parent` select these projects too, as it does a browser's instances. */
export function selectWithParent({ config }: Vitest, parent: string, names: string[]): void {
  if (need(config.project, '"config.project"').includes(parent)) config.project.push(...names)
}

/** Vitest does not call `configureVitest` for the projects that a plugin adds. */
export async function configureInjected(project: TestProject, pluginName: string): Promise<void> {
  const plugin = project.vite.config.plugins.find(({ name }) => name === pluginName) as Plugin
  const configure = plugin.configureVitest as (context: Partial<VitestPluginContext>) => unknown
  await configure({ project, vitest: project.vitest })
}

/** Vitest prints a code frame only for a file that it has transformed. Vite 5 has no environments. */
export function enableCodeFrame({ vite }: TestProject, file: string): void {
  const transformed =
    vite.environments?.ssr.transformRequest(file) ?? vite.transformRequest(file, { ssr: true })
  transformed.catch(() => {})
}

/** Makes watch mode act as if the file had been added or changed. Vitest listens to Vite's watcher. */
export function announceFile({ vite }: Vitest, event: 'add' | 'change', file: string): void {
  vite.watcher.emit(event, file)
}
