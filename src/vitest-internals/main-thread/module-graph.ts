import { basename } from 'node:path'
import type { ModuleNode, ViteDevServer } from 'vite'
import type { TestProject, TestSpecification, Vitest } from 'vitest/node'
import { need } from '../missing.ts'

interface Specifications {
  filterTestsBySource(all: TestSpecification[]): Promise<TestSpecification[]>
}

const modulesOf = ({ moduleGraph }: ViteDevServer, file: string): ModuleNode[] => [
  ...(moduleGraph.getModulesByFile(file) ?? []),
]

/** Makes Vitest load a file anew, also one that is not on disk. */
export function invalidate(vitest: Vitest, file: string): void {
  vitest.invalidateFile(file)
  if (!vitest.version.startsWith('3.')) return
  // Vitest 3.2 keeps a second cache, by URL. It finds the module of a URL only when the file exists.
  for (const project of vitest.projects) {
    const { vitenode } = project as unknown as {
      vitenode?: { fetchCaches: Record<string, Map<string, unknown>> }
    }
    for (const cache of Object.values(need(vitenode?.fetchCaches, '"vitenode.fetchCaches"')))
      for (const url of cache.keys()) if (url.includes(basename(file))) cache.delete(url)
  }
}

/** Among the modules that the server has transformed. */
export const importersOf = (server: ViteDevServer, file: string): string[] =>
  modulesOf(server, file).flatMap(({ importers }) => [...importers].flatMap((each) => each.file ?? []))

/** A file and all that it imports outside packages. */
export async function importedFiles(server: ViteDevServer, start: string): Promise<string[]> {
  const files = new Set([start])
  for (const file of files) {
    // A module that cannot be transformed is for its test to report.
    await server.transformRequest(file, { ssr: true }).catch(() => {})
    for (const { importedModules } of modulesOf(server, file))
      for (const each of importedModules)
        if (each.file && !each.file.includes('/node_modules/')) files.add(each.file)
  }
  return [...files]
}

/**
 * Lets `related` and `--changed` treat more files as changed. `more` is called once Vitest has
 * walked the imports of the test files, with the projects of those that it left out.
 */
export function widenRelated(
  vitest: Vitest,
  more: (isChanged: (file: string) => boolean, projects: TestProject[]) => Promise<string[]>,
): void {
  const { specifications, vcs } = vitest as unknown as { specifications?: Specifications; vcs?: object }
  const filter = need(specifications?.filterTestsBySource, '"specifications.filterTestsBySource"').bind(
    specifications,
  )

  specifications!.filterTestsBySource = async (all) => {
    const selected = await filter(all)
    const { config } = vitest
    const { related } = config
    if (!related) return selected
    // Vitest 5 can find changes by the times of the files that it knows, and says nothing of other files.
    const isBlind = Boolean(config.changed) && vcs?.constructor.name === 'MtimeVCSProvider'
    const left = all.filter((each) => !selected.includes(each)).map(({ project }) => project)
    const added = await more((file) => isBlind || related.includes(file), left)
    if (added.length === 0) return selected
    config.related = [...related, ...added]
    return filter(all).finally(() => (config.related = related))
  }
}
