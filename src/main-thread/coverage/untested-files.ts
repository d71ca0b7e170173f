import { once } from 'node:events'
import { statSync } from 'node:fs'
import { Worker } from 'node:worker_threads'
import type { FileCounts } from '../../../native/coverage/counter-map.ts'

/** The items of sources that no test compiled. */
export class UntestedFiles {
  private readonly parsed: Map<string, { modified: number; file: FileCounts }> = new Map()

  async read(root: string, paths: string[]): Promise<Map<string, FileCounts>> {
    const stale = paths
      .map((path) => ({ path, modified: statSync(path).ctimeMs }))
      .filter(({ path, modified }) => this.parsed.get(path)?.modified !== modified)
    if (stale.length) {
      // A thread that ends gives back the memory that loading asc takes.
      const workerData = { root, paths: stale.map(({ path }) => path) }
      const worker = new Worker(new URL('../../compile-thread/untested-worker.js', import.meta.url), {
        workerData,
      })
      const [files] = (await once(worker, 'message')) as [FileCounts[]]
      stale.forEach(({ path, modified }, index) => this.parsed.set(path, { modified, file: files[index] }))
    }
    return new Map(paths.map((path) => [path, this.parsed.get(path)!.file]))
  }
}
