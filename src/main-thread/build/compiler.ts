import type { BuildRequest } from '../../../protocol.ts'
import type { Build } from '../../shared/artifact.ts'
import { debug } from '../../shared/debug.ts'
import { areCurrent, reasonsNotToCache } from '../../shared/inputs.ts'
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

type Queue = Pick<CompileQueue, 'build' | 'close' | 'forgive' | 'hurry' | 'warmUp'>

/** Whether a later run can tell if the build is still right. A crash leaves no inputs to tell by. */
const canBeChecked = ({ inputs }: Build): boolean =>
  Object.keys(inputs).length > 0 && reasonsNotToCache(inputs).length === 0

/** One current build for each distinct request: from memory, from the disk cache, or compiled. */
export class Compiler {
  private readonly queue: Queue
  private readonly entries = new Map<string, Entry>()
  private readonly roots = new Map<string, { ascVersion: string; cache: DiskCache<Build> }>()

  constructor(queue: Queue = new CompileQueue()) {
    this.queue = queue
  }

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
    // A build that is still under way may have read its files before the edit that starts the next run.
    for (const [key, { settled }] of this.entries)
      if (!settled || !canBeChecked(settled)) this.entries.delete(key)
  }

  /** For the time between runs. After a run that the cache served, the first edit would find asc not even loaded. */
  async warmUp(): Promise<void> {
    const samples = new Map<string, BuildRequest>()
    for (const { request, settled } of this.entries.values())
      if (settled && 'artifact' in settled) samples.set(this.roots.get(request.root)!.ascVersion, request)
    for (const [ascVersion, request] of samples) await this.queue.warmUp(request, ascVersion)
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
    const reasons = reasonsNotToCache(build.inputs)
    if (reasons.length > 0)
      debug(`not caching the build of ${request.file}, because ${reasons.join(', and ')}`)
    else if (useCache && 'artifact' in build) cache.write(key, build)
    return build
  }
}
