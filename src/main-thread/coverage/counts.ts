import { existsSync } from 'node:fs'
import type { CounterMap, FileCounts, FileItems } from '../../../native/coverage/counter-map.ts'
import { absolutePath } from '../../shared/paths.ts'

interface Layout {
  items: FileItems | null
  json: string
}

interface Run {
  testFile: string
  files: { path: string; layout: Layout; hits: Map<number, number>; problem?: string }[]
}

/** The counts of every run of a test file in an engine, since the last `clear`. Paths are absolute. */
export class Counts {
  /** Every file of the project that asc has read. */
  readonly compiledFiles: Set<string> = new Set()
  private readonly runs: Map<string, Run> = new Map()
  /** Each file's newest items. Runs share them, so that memory does not grow with files times engines. */
  private readonly layouts: Map<string, Layout> = new Map()

  record(
    root: string,
    project: string,
    testFile: string,
    map: CounterMap,
    counts: Record<number, number>,
  ): void {
    for (const path of map.otherFiles) this.compiledFiles.add(absolutePath(root, path))
    const files = map.files.map(({ path: relativePath, firstCounter, items, problem }) => {
      const path = absolutePath(root, relativePath)
      this.compiledFiles.add(path)
      const hits = new Map<number, number>()
      for (let counter = 0; counter < (items?.counters ?? 0); counter++) {
        if (counts[firstCounter + counter]) hits.set(counter, counts[firstCounter + counter])
      }
      return { path, layout: this.layoutOf(path, items), hits, problem }
    })
    this.runs.set(`${project}\0${testFile}`, { testFile, files })
  }

  get hasRuns(): boolean {
    return this.runs.size > 0
  }

  clear(): void {
    this.runs.clear()
    this.layouts.clear()
  }

  /** Sums the runs, leaving out those of a deleted test file and counts taken before a file was edited. */
  sum(): Map<string, FileCounts> {
    const sums = new Map<string, FileCounts>()
    for (const { testFile, files } of this.runs.values()) {
      if (!existsSync(testFile)) continue
      for (const { path, layout, hits, problem } of files) {
        if (layout !== this.layouts.get(path)) continue
        const sum: FileCounts = sums.get(path) ?? { items: layout.items, hits: [] }
        for (const [counter, count] of hits) sum.hits[counter] = (sum.hits[counter] ?? 0) + count
        sum.problem ??= problem
        sums.set(path, sum)
      }
    }
    return sums
  }

  private layoutOf(path: string, items: FileItems | null): Layout {
    const json = JSON.stringify(items)
    if (this.layouts.get(path)?.json !== json) this.layouts.set(path, { items, json })
    return this.layouts.get(path)!
  }
}
