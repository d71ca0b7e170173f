import { existsSync } from 'node:fs'
import type { TestProject, Vitest } from 'vitest/node'
import { slash } from '../../shared/paths.ts'
import { announceFile } from '../../vitest-internals/main-thread/projects.ts'
import type { TestFiles, Variant } from '../build/test-files.ts'

interface WatchedProject {
  project: TestProject
  spec: Variant
}

/** Vitest follows edits through the module graph. This adds the changes that the graph cannot show. */
export function followChanges(vitest: Vitest, files: TestFiles, projects: () => WatchedProject[]): void {
  const { watcher } = vitest.vite
  // Every package of a monorepo listens.
  watcher.setMaxListeners(watcher.getMaxListeners() && watcher.getMaxListeners() + 1)

  watcher.on('all', (event, path) => {
    if (!['add', 'change', 'unlink'].includes(event)) return
    const file = slash(path)
    if (!files.hasInSourceTests(file) && files.holdsInSourceTests(file)) {
      for (const { project } of projects()) files.addInSourceTests(project.config, [file])
      announceFile(vitest, 'add', file)
    }

    // Vitest stops at a file that has tests itself, and a new or deleted file can change what an import means.
    const isBeyondGraph = event !== 'change' || files.hasInSourceTests(file)
    for (const test of files.dependentsOf(file).filter((each) => existsSync(each))) {
      if (isBeyondGraph && test !== file) announceFile(vitest, 'change', test)
      // Compiles while Vitest waits for more changes and starts its worker.
      for (const { spec } of projects()) files.buildAhead(test, spec)
    }
  })
}
