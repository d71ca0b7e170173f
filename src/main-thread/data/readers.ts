import { isAbsolute } from 'node:path'
import { absolutePath, relativePath } from '../../shared/paths.ts'
import { type DataFiles, type Lookup, type Reads, hashOf, pathOf } from './data-files.ts'

export interface Watcher {
  add(file: string): unknown
}

/** Which test files looked up what, for watch mode. Only a run can tell, so the module graph does not know. */
export class Readers {
  private readonly files: DataFiles
  private readonly watcher: Watcher
  private readonly reads = new Map<string, Reads>()

  constructor(files: DataFiles, watcher: Watcher) {
    this.files = files
    this.watcher = watcher
  }

  note(testFile: string, lookup: Lookup, found: string): void {
    const reads = this.reads.get(testFile) ?? {}
    this.reads.set(testFile, Object.assign(reads, { [lookup]: found }))
    // Vite watches the root by itself.
    for (const path of [pathOf(lookup), this.files.realPathOf(pathOf(lookup))]) {
      const isOutside = path && (path.startsWith('../') || isAbsolute(path))
      if (isOutside && this.files.allows(path)) this.watcher.add(absolutePath(this.files.root, path))
    }
  }

  /** The test files that would now find something else. An edited test file is forgotten until it has run again. */
  affectedBy(event: string, file: string): string[] {
    this.reads.delete(file)
    const changed = relativePath(this.files.root, file)
    const isAffected = (reads: Reads, lookup: Lookup): boolean => {
      const path = pathOf(lookup)
      if (lookup.startsWith('read:') && path === changed) return true
      if (!this.mayConcern(lookup, event, changed)) return false
      const known = reads[lookup]
      return (reads[lookup] = hashOf(this.files.find(lookup))) !== known
    }
    return [...this.reads]
      .filter(
        ([, reads]) => (Object.keys(reads) as Lookup[]).filter((each) => isAffected(reads, each)).length > 0,
      )
      .map(([testFile]) => testFile)
  }

  /** Spares reading every file again on each save. A link can lead from any path to the changed one. */
  private mayConcern(lookup: Lookup, event: string, changed: string): boolean {
    if (lookup.startsWith('list:')) return event !== 'change'
    const path = pathOf(lookup)
    return this.files.realPathOf(path) !== path || path.startsWith(`${changed}/`)
  }
}
