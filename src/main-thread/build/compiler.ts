import type { BuildRequest } from '../../../protocol.ts'
import { debug } from '../../shared/debug.ts'
import type { Build } from '../../shared/artifact.ts'
import { DiskCache } from './disk-cache.ts'
import { areCurrent } from '../../shared/inputs.ts'
import { locateAsc } from '../../shared/locate-asc.ts'
import { CompilePool } from './pool.ts'

interface Entry {
  key: string
  build: Promise<Build>
  settled?: Build
}

/** One current build of each test file, for all engines: from memory, from the disk cache, or compiled. */
export class Compiler {
  readonly pool = new CompilePool()
  private readonly entries = new Map<string, Entry>()
  private readonly cache: DiskCache<Build> | undefined
  private ascVersion: string | undefined

  constructor(root: string, useCache: boolean) {
    this.cache = useCache ? new DiskCache(root, 'builds') : undefined
  }

  /** Inputs are read again on every call, so a build cannot go stale, whatever a watcher saw or missed. */
  build(request: BuildRequest): Promise<Build> {
    const { root, ...portable } = request
    const key = JSON.stringify([portable, (this.ascVersion ??= locateAsc(root).version)])
    const known = this.entries.get(request.file)
    if (known?.key === key && (!known.settled || areCurrent(root, known.settled.inputs))) return known.build

    const entry: Entry = { key, build: this.load(request, key) }
    this.entries.set(request.file, entry)
    void entry.build.then((build) => (entry.settled = build))
    return entry.build
  }

  get pendingCount(): number {
    return [...this.entries.values()].filter((entry) => !entry.settled).length
  }

  /** The finished builds, by test file. */
  builds(): [string, Build][] {
    return [...this.entries].flatMap(([file, { settled }]) => (settled ? [[file, settled]] : []))
  }

  endRun(): void {
    this.pool.forgive()
    this.cache?.prune()
    // A crash leaves no inputs by which to tell that it is worth another try.
    for (const [file, { inputs }] of this.builds())
      if (Object.keys(inputs).length === 0) this.entries.delete(file)
  }

  private async load(request: BuildRequest, key: string): Promise<Build> {
    const cached = this.cache?.read(key)
    if (cached && areCurrent(request.root, cached.inputs)) {
      debug(`found ${request.file} in the build cache`)
      return cached
    }
    const build = await this.pool.build(request)
    if ('artifact' in build) this.cache?.write(key, build)
    return build
  }
}
