import { type Case, rewrite } from '../choices/choice.ts'
import { isSimpler } from './order.ts'
import { PASSES, type Pass, sitesOf } from './passes.ts'
import { pack, unpack } from './unpack.ts'

/** A pass that only creeps along then moves on, as another may get there at once. */
const STEPS_AT_A_SITE = 70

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

function* candidatesOf(pass: Pass, best: Case, from: number, judge: Judge): Generator<Candidate[]> {
  const sites = sitesOf(best)
  const batch: Candidate[] = []
  for (let at = from; at < sites.length; at++) {
    for (const edits of pass(sites[at], at, sites)) {
      if (judge.isOutOfTime()) return
      const choices = rewrite(best, edits)
      if (isSimpler(choices, best)) batch.push({ at, choices })
      if (batch.length >= judge.batchSize) yield batch.splice(0)
    }
  }
  if (batch.length > 0) yield batch
}

/** The first of a pass's candidates that still fails. What counts is the choices that it really made. */
async function improve(pass: Pass, best: Case, from: number, judge: Judge): Promise<Candidate | undefined> {
  for (const batch of candidatesOf(pass, best, from, judge)) {
    const results = await judge.attempt(batch.map(({ choices }) => pack(choices)))
    for (const [index, made] of results.entries()) {
      const choices = made && unpack(made)
      if (choices && isSimpler(choices, best)) return { at: batch[index].at, choices }
    }
  }
  return undefined
}

/** Yields ever simpler cases that fail in the same way, until no pass finds one or time is up. */
export async function* shrink(failing: Case, judge: Judge): AsyncGenerator<Case> {
  let best = unpack(failing)
  for (let turn = 0, idle = 0; idle < PASSES.length && !judge.isOutOfTime(); turn++, idle++) {
    const pass = PASSES[turn % PASSES.length]
    for (let found, from = 0, steps = 0; (found = await improve(pass, best, from, judge)); idle = -1) {
      best = found.choices
      steps = found.at === from ? (steps + 1) % STEPS_AT_A_SITE : 1
      from = steps === 0 ? found.at + 1 : found.at
      yield pack(best)
    }
  }
}
