import type { BuildRequest } from '../../../protocol.ts'
import type { Build } from '../../shared/artifact.ts'
import { debug } from '../../shared/debug.ts'
import { areCurrent } from '../../shared/inputs.ts'
import { locateAsc } from '../../shared/locate-asc.ts'
import { DiskCache } from './disk-cache.ts'
import { CompileQueue } from './queue.ts'

export interface BuildOptions {
  /** Whether the disk cache is used. */
  cache: boolean
  /** Something waits for this build, so it goes before those that were begun ahead. */
  isAwaited: boolean
}

interface Entry {
  request: BuildRequest
  build: Promise<Build>
  settled?: Build
}

/** One current build for each distinct request: from memory, from the disk cache, or compiled. */
export class Compiler {
  private readonly queue = new CompileQueue()
  private readonly entries = new Map<string, Entry>()
  private readonly roots = new Map<string, { ascVersion: string; cache: DiskCache<Build> }>()

  /** Inputs are read again on every call, so a build cannot go stale, whatever a watcher saw or missed. */
  build(request: BuildRequest, { cache, isAwaited }: BuildOptions): Promise<Build> {
    const key = JSON.stringify(request)
    let entry = this.entries.get(key)
    if (!entry || (entry.settled && !areCurrent(request.root, entry.settled.inputs))) {
      const begun: Entry = (entry = { request, build: this.load(request, cache) })
      this.entries.set(key, begun)
      void begun.build.then((build) => (begun.settled = build))
    }
    if (isAwaited) this.queue.hurry(entry.request)
    return entry.build
  }

  get pendingCount(): number {
    return [...this.entries.values()].filter((entry) => !entry.settled).length
  }

  endRun(): void {
    this.queue.forgive()
    for (const { cache } of this.roots.values()) cache.prune()
    // A crash leaves no inputs by which to tell that it is worth another try.
    for (const [key, { settled }] of this.entries)
      if (settled && Object.keys(settled.inputs).length === 0) this.entries.delete(key)
  }

  close(): void {
    this.queue.close()
  }

  private async load(request: BuildRequest, useCache: boolean): Promise<Build> {
    const { root, ...portable } = request
    if (!this.roots.has(root))
      this.roots.set(root, { ascVersion: locateAsc(root).version, cache: new DiskCache(root, 'builds') })
    const { ascVersion, cache } = this.roots.get(root)!
    const key = [portable, ascVersion]

    const cached = useCache && cache.read(key)
    if (cached && areCurrent(root, cached.inputs)) {
      debug(`found ${request.file} in the build cache`)
      return cached
    }
    const build = await this.queue.build(request, ascVersion)
    if (useCache && 'artifact' in build) cache.write(key, build)
    return build
  }
}
