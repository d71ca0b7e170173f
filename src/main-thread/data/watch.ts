import { existsSync } from 'node:fs'
import type { Vitest } from 'vitest/node'
import { slash } from '../../shared/paths.ts'
import { announceFile } from '../../vitest-internals/main-thread/projects.ts'
import type { Readers } from './readers.ts'

/** Has watch mode rerun the test files that read a data file, or looked for it. */
export function rerunReaders(vitest: Vitest, readers: Readers): void {
  const { watcher } = vitest.vite
  // Every package of a monorepo listens.
  watcher.setMaxListeners(watcher.getMaxListeners() && watcher.getMaxListeners() + 1)
  watcher.on('all', (event, path) => {
    for (const test of readers.affectedBy(event, slash(path)))
      if (existsSync(test)) announceFile(vitest, 'change', test)
  })
}
