import { existsSync } from 'node:fs'
import type { Orchestrator } from '../orchestrator.ts'
import { slash } from '../../shared/paths.ts'

/** Vitest follows edits through the module graph. This adds the changes that the graph cannot show. */
export function followChanges(orchestrator: Orchestrator): void {
  const { files, vitest } = orchestrator
  const { watcher } = vitest.vite

  watcher.on('all', (event, path) => {
    if (!['add', 'change', 'unlink'].includes(event)) return
    const file = slash(path)
    if (!files.hasInSourceTests(file) && files.holdsInSourceTests(file)) {
      for (const project of orchestrator.ownProjects()) files.addInSourceTests(project, [file])
      watcher.emit('add', file)
    }

    // Vitest stops at a file that has tests itself, and a new or deleted file can change what an import means.
    const isBeyondGraph = event !== 'change' || files.hasInSourceTests(file)
    for (const test of files.dependentsOf(file).filter((each) => existsSync(each))) {
      if (isBeyondGraph && test !== file) watcher.emit('change', test)
      // Compiles while Vitest waits for more changes and starts its worker.
      void files.build(test)
    }
  })
}
