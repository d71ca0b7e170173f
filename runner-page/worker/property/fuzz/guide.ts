import type { Instance } from '../../instance.ts'

/** Two integers that the code compared. Putting one where the input has the other may make them equal. */
export type Hint = [bigint, bigint]

/** Up to here each count is news of its own, as a loop that checks one byte a turn needs. Then only each doubling is. */
const EXACT_COUNTS = 16
const MAX_HINTS = 256

const bucketOf = (hits: number): number =>
  hits <= EXACT_COUNTS ? hits - 1 : Math.min(31, EXACT_COUNTS + Math.clz32(EXACT_COUNTS) - Math.clz32(hits))

/**
 * Reads the probes that `native/binary/probes.ts` puts in a module. They report by writing
 * over the start of the memory, which is free once a case has ended.
 */
export class Guide {
  /** How many of the branches in the user's code any case has taken. */
  branches = 0
  /** For each counter, a bit for each bucket of counts that has been seen. */
  private readonly seen: number[] = []
  private readonly ownBranches: number

  constructor(ownBranches: number) {
    this.ownBranches = ownBranches
  }

  /** Whether the latest case took a branch for the first time, or a new number of times. */
  isNew({ exports, heap }: Instance): boolean {
    const end = (exports.__vitest_readCounters as () => number)()
    const { view } = heap
    let isNew = false
    for (let at = 0; at < end; at += 8) {
      const counter = view.getUint32(at, true)
      const bit = 1 << bucketOf(view.getUint32(at + 4, true))
      const known = this.seen[counter] ?? 0
      if (known & bit) continue
      if (known === 0 && counter < this.ownBranches) this.branches++
      while (this.seen.length <= counter) this.seen.push(0)
      this.seen[counter] = known | bit
      isNew = true
    }
    return isNew
  }

  /** What each comparison last compared, since the previous call. The user's own come first. */
  takeHints({ exports, heap }: Instance): Hint[] {
    const end = (exports.__vitest_readOperands as () => number)()
    const hints = new Map<string, Hint>()
    for (let at = 0; at < end && hints.size < MAX_HINTS; at += 16) {
      const hint: Hint = [heap.view.getBigInt64(at, true), heap.view.getBigInt64(at + 8, true)]
      hints.set(String(hint), hint)
    }
    return [...hints.values()]
  }
}
