// Runs before each JavaScript test file of a project with the `bindings` option.
import { USAGE_KEY, type Usage } from '../shared/shipped.ts'
import { withFileMeta } from '../vitest-internals/worker/file-meta.ts'
import { takeCounts } from './counters.ts'
import { type Binary, redirectReads } from './reads.ts'
import { realm } from './realm.ts'
import { listenToWorkers } from './web-workers.ts'

export function setUp(vitest: typeof import('vitest'), binaries: Binary[]): void {
  if (!realm.isWatched) listenToWorkers()
  realm.isWatched = true
  redirectReads(binaries)

  const usage: Usage = { counts: {}, faults: [] }
  // Vitest reads `meta` whenever it reports the file, so the last report includes every hook and fixture.
  function get(): Usage {
    takeCounts(usage.counts)
    usage.faults.push(...realm.faults.splice(0))
    return usage
  }
  withFileMeta(vitest, (meta) => Object.defineProperty(meta, USAGE_KEY, { get, enumerable: true }))
}
