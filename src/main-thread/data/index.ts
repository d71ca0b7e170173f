import type { Vitest } from 'vitest/node'
import { DataFiles, type Lookup, type Reads } from './data-files.ts'
import { DataLink } from './data-link.ts'
import { Readers } from './readers.ts'
import { rerunReaders } from './watch.ts'

export type { Reads } from './data-files.ts'

/** The data files of one package, and who read them. */
export class PackageData {
  private readonly files: DataFiles
  private readonly readers: Readers | undefined

  constructor(root: string, patterns: string[], vitest: Vitest) {
    this.files = new DataFiles(root, patterns)
    if (!vitest.config.watch) return
    this.readers = new Readers(this.files, vitest.vite.watcher)
    rerunReaders(vitest, this.readers)
  }

  /** What the test file looks up is added to `recording`. What a replayed one already holds counts as read. */
  linkFor(testFile: string, recording: { reads?: Reads } = {}): DataLink {
    const reads = (recording.reads ??= {})
    for (const [lookup, found] of Object.entries(reads)) this.readers?.note(testFile, lookup as Lookup, found)
    return new DataLink(this.files, testFile, (lookup, found) => {
      // Results that came from two versions of a file are true of neither.
      reads[lookup] = (reads[lookup] ?? found) === found ? found : 'changed during the run'
      this.readers?.note(testFile, lookup, found)
    })
  }

  areCurrent(reads: Reads = {}): boolean {
    return this.files.areCurrent(reads)
  }
}
