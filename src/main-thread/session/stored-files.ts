import type { Claim } from '../../../protocol.ts'
import { Locks } from '../../shared/locks.ts'

/** Keeps the engines of a run from overwriting each other's snapshots and baselines. */
export class StoredFiles {
  private readonly locks = new Locks()
  private readonly claims = new Map<string, Claim>()

  /** Waits until no other engine uses what a test file stores. Call the result to let the next one in. */
  lock(testFile: string): Promise<() => void> {
    return this.locks.acquire(testFile)
  }

  /** Offers a value for a stored file. Returns the earlier offer of this run, if there was one. */
  claim(key: string, offer: Claim): Claim | undefined {
    const earlier = this.claims.get(key)
    if (!earlier) this.claims.set(key, offer)
    return earlier
  }

  startRun(): void {
    this.claims.clear()
  }
}
