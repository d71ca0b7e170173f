import { type Case, rewrite } from '../choices/choice.ts'
import { simplerThan } from './order.ts'
import type { Pass } from './pass.ts'
import { PASSES } from './passes.ts'
import { sitesOf } from './sites.ts'
import { pack, unpack } from './unpack.ts'

/** A pass that only creeps along then moves on, as another may get there at once. */
const STEPS_AT_A_SITE = 70
/** At first a pass gives way to the next after so many candidates in vain, so that none takes all the time. */
const FIRST_PATIENCE = 300

/** What the shrinker needs of a failing property. */
export interface Judge {
  /** How many scripts are best tried at once. */
  batchSize: number
  /** Runs each script. Gives the choices that it made if it failed in the same way, or else nothing. */
  attempt(scripts: Case[]): Promise<(Case | undefined)[]>
  isOutOfTime(): boolean
}

interface Candidate {
  /** The index of the site that it changes. */
  at: number
  choices: Case
}

class Shrinker {
  best: Case
  patience = FIRST_PATIENCE
  /** Whether a pass has run out of patience with candidates left. */
  hasGivenWay = false
  private readonly judge: Judge

  constructor(failing: Case, judge: Judge) {
    this.best = unpack(failing)
    this.judge = judge
  }

  /** Takes one pass over the sites. */
  async *apply(pass: Pass): AsyncGenerator<Case> {
    for (let found, from = 0, steps = 0; (found = await this.improve(pass, from));) {
      this.best = found.choices
      steps = found.at === from ? (steps + 1) % STEPS_AT_A_SITE : 1
      from = steps === 0 ? found.at + 1 : found.at
      yield pack(this.best)
    }
  }

  /** The first of a pass's candidates that still fails. What counts is the choices that it really made. */
  private async improve(pass: Pass, from: number): Promise<Candidate | undefined> {
    const isSimpler = simplerThan(this.best)
    for (const batch of this.candidates(pass, from, isSimpler)) {
      const results = await this.judge.attempt(batch.map(({ choices }) => pack(choices)))
      for (const [index, made] of results.entries()) {
        const choices = made && unpack(made)
        if (choices && isSimpler(choices)) return { at: batch[index].at, choices }
      }
    }
    return undefined
  }

  private *candidates(
    pass: Pass,
    from: number,
    isSimpler: (choices: Case) => boolean,
  ): Generator<Candidate[]> {
    const sites = sitesOf(this.best)
    const batch: Candidate[] = []
    let left = this.patience
    for (let at = from; at < sites.length && left >= 0; at++) {
      for (const edits of pass(sites[at], at, sites)) {
        if (this.judge.isOutOfTime()) return
        if (--left < 0) break
        const choices = rewrite(this.best, edits)
        if (isSimpler(choices)) batch.push({ at, choices })
        if (batch.length >= this.judge.batchSize) yield batch.splice(0)
      }
    }
    if (batch.length > 0) yield batch
    if (left < 0) this.hasGivenWay = true
  }
}

/** Yields ever simpler cases that fail in the same way, until no pass finds one or time is up. */
export async function* shrink(failing: Case, judge: Judge): AsyncGenerator<Case> {
  const shrinker = new Shrinker(failing, judge)
  while (!judge.isOutOfTime()) {
    const before = shrinker.best
    shrinker.hasGivenWay = false
    for (const pass of PASSES) yield* shrinker.apply(pass)
    if (shrinker.best !== before) continue
    if (!shrinker.hasGivenWay) return
    shrinker.patience *= 8
  }
}
