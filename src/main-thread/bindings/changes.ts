import { dirname } from 'node:path'
import type { ViteDevServer } from 'vite'
import type { Vitest } from 'vitest/node'
import { relativePath, slash } from '../../shared/paths.ts'
import { importedFiles, importersOf } from '../../vitest-internals/main-thread/module-graph.ts'
import { announceFile } from '../../vitest-internals/main-thread/projects.ts'
import type { Binding } from './binding.ts'

// Sources stay out of Vite's module graph, where Vite would try to read them as TypeScript.
// A change to one is presented to Vitest as a change to the files that are generated from it.

/** For watch mode. */
export function followSources(vitest: Vitest, bindings: () => Binding[]): void {
  const { watcher } = vitest.vite
  watcher.setMaxListeners(watcher.getMaxListeners() && watcher.getMaxListeners() + 1)
  watcher.on('all', (event, path) => {
    if (!['add', 'change', 'unlink'].includes(event)) return
    for (const binding of bindings()) {
      const isListed = `folder:${relativePath(binding.workshop.root, dirname(path))}` in binding.inputs
      if (!isListed && !binding.sourceFiles().includes(slash(path))) continue
      for (const file of [binding.glue, binding.wasm]) announceFile(vitest, 'change', file)
    }
  })
}

/**
 * For `vitest related` and `--changed`: the files to treat as changed too. They include the importers
 * of the generated files, since Vitest follows no import of a file that is not on disk.
 */
export async function relatedThrough(
  binding: Binding,
  server: ViteDevServer,
  isChanged: (file: string) => boolean,
): Promise<string[]> {
  const generated = [binding.glue, binding.wasm]
  await binding.build()
  const isAffected =
    binding.sourceFiles().some(isChanged) || (await importedFiles(server, binding.glue)).some(isChanged)
  return isAffected ? [...generated, ...generated.flatMap((file) => importersOf(server, file))] : []
}
