import type { Frame } from '../../../protocol.ts'
import { FatalError } from '../errors.ts'
import type { CaseResult, CaseRunner } from './cases/case-runner.ts'
import { type Case, type Choice, flatten, haveSameBounds } from './choices/choice.ts'
import { Inventor } from './choices/invent.ts'
import { Random } from './choices/random.ts'
import { Source } from './choices/source.ts'
import type { Peers } from './peers.ts'

/** A property fails once it has dropped this many cases for each that it kept, and the spare ones besides. */
const DROPS = { perCase: 19, spare: 500 }
/** A batch for the other engines ends at this many cases, or once their values take this many characters. */
const BATCH = { cases: 500, size: 4_000_000 }
const COUNTED = { counts: true }

export const NOT_REPEATABLE =
  'A property must depend only on what it draws from its Gen, and not on the time or on state that the host keeps between cases.'

/** A case that ends the search: it failed, skipped the test, or has a value that differs across engines. */
export interface Finding {
  result: CaseResult
  /** How many cases there had been, with this one. */
  cases: number
  /** The stack of the check that differs. */
  difference?: Frame[]
}

function drawAlike(a: Case, b: Case): boolean {
  const [first, second] = [flatten(a), flatten(b)]
  return (
    first.length === second.length && first.every((choice, index) => haveSameBounds(choice, second[index]))
  )
}

const sizeOf = ({ checks }: CaseResult): number =>
  checks.reduce((sum, check) => sum + ('value' in check ? JSON.stringify(check.value).length : 0), 0)

/** Runs cases until one ends the search. */
export class Search {
  /** Those that were not dropped. */
  cases = 0
  /** The first case that had values to compare across engines. */
  firstCompared: CaseResult | undefined
  private streams = 0
  private scripts = 0
  readonly seed: number
  private readonly runner: CaseRunner
  private readonly peers: Peers
  private readonly waiting: Finding[] = []
  private waitingSize = 0

  constructor(seed: number, runner: CaseRunner, peers: Peers) {
    this.seed = seed
    this.runner = runner
    this.peers = peers
  }

  /** Each case has numbers of its own, so that it does not depend on what the cases before it drew. */
  sourceFor(script?: Case): Source {
    return new Source(script, new Inventor(new Random(this.seed, script ? -++this.scripts : this.streams++)))
  }

  /** Where a script no longer fits the generators, values are made up, so it is as valid as any other case. */
  async tryScripts(scripts: Case[]): Promise<Finding | undefined> {
    for (const script of scripts) {
      const found = await this.consider(await this.runner.run(this.sourceFor(script), COUNTED))
      if (found) return found
    }
    return this.compareWaiting()
  }

  async tryRandom(runs: number): Promise<Finding | undefined> {
    const samples: Case[] = []
    let opening: Choice | undefined
    for (let kept = 0, tried = 1; kept < runs; tried++) {
      const result = await this.runner.run(this.sourceFor(), COUNTED)
      const pending = this.consider(result)
      const found = pending && (await pending)
      if (found) return found
      // Nothing that was drawn can explain another first draw.
      if (tried === 1) opening = result.made[0]
      else if (!haveSameBounds(opening, result.made[0])) throw unrepeatable()
      if ((tried & (tried - 1)) === 0) samples.push(result.made)
      if (!result.isDropped) kept++
      else if (tried - kept > DROPS.perCase * kept + DROPS.spare) {
        throw new FatalError(
          `The property dropped ${tried - kept} of ${tried} cases, so it tests next to nothing. Draw values that meet the condition of g.assume, instead of dropping the others.`,
        )
      }
    }
    for (const sample of samples) {
      const again = await this.runner.run(new Source(sample), { counts: false })
      if (again.failures.length > 0) return { result: again, cases: this.cases }
      if (!drawAlike(sample, again.made)) throw unrepeatable()
    }
    return this.compareWaiting()
  }

  /** Takes the result of a case. A difference shows only later, when its batch is compared. */
  consider(result: CaseResult): Promise<Finding | undefined> | Finding | undefined {
    if (result.failures.length > 0 || result.skipped) return { result, cases: ++this.cases }
    if (result.isDropped) return undefined
    this.cases++
    if (result.checks.length === 0) return undefined
    this.firstCompared ??= result
    this.waiting.push({ result, cases: this.cases })
    this.waitingSize += sizeOf(result)
    return this.waiting.length < BATCH.cases && this.waitingSize < BATCH.size
      ? undefined
      : this.compareWaiting()
  }

  async compareWaiting(): Promise<Finding | undefined> {
    const batch = this.waiting.splice(0)
    this.waitingSize = 0
    const differences = await this.peers.compare(batch.map(({ result }) => result))
    const index = differences.findIndex(Boolean)
    return index < 0 ? undefined : { ...batch[index], difference: differences[index] }
  }
}

const unrepeatable = (): Error =>
  new FatalError(
    `The property's draws are not repeatable: after the same values, it asked for other ones.\n${NOT_REPEATABLE}`,
  )
