import type { CaseResult, CaseRunner } from './cases/case-runner.ts'
import type { Relay } from './cases/relay.ts'
import { type Case, flatten } from './choices/choice.ts'
import { Source } from './choices/source.ts'
import type { Peers } from './peers.ts'
import type { FailurePlaces } from './same-failure.ts'
import type { Finding } from './search.ts'
import { type Judge, shrink } from './shrink/shrink.ts'

const SHRINK_TIME = 10_000
/** A candidate is given so many times as long as a typical case takes, and a few milliseconds more. */
const PATIENCE = { factor: 50, forHang: 20, otherwise: 500 }
const CANDIDATES_IN_A_BATCH = 32
const ENDLESS_DRAWS = 200

/** Of a case that never stops drawing, the first draws must do. */
const scriptOf = ({ made, isEndless }: CaseResult): Case =>
  isEndless && made.length > ENDLESS_DRAWS ? made.slice(0, ENDLESS_DRAWS) : made

export interface Shrinking {
  runner: CaseRunner
  peers: Peers
  relay: Relay
  places: FailurePlaces
  /** The milliseconds that a case took, on average. */
  typicalTime: number
}

export interface Minimum {
  /** Of the latest case that the runner ran, with its logs and drawn values. */
  result: CaseResult
  choices: Case
  steps: number
  ranOutOfTime: boolean
  /** Whether it failed as the case that was found did. */
  isRepeated: boolean
}

/** Shrinks what a search has found, and runs the smallest case once more for the report. */
export async function minimize(finding: Finding, shrinking: Shrinking): Promise<Minimum> {
  const { runner, relay, places, typicalTime } = shrinking
  const { isEndless, made } = finding.result
  const deadline = performance.now() + SHRINK_TIME
  let ranOutOfTime = false
  const isOutOfTime = (): boolean => (ranOutOfTime ||= performance.now() > deadline)

  const repeats = (result: CaseResult): boolean =>
    finding.difference
      ? result.failures.length === 0
      : isEndless
        ? result.isEndless
        : places.areSame(finding.result, result)
  const report = (choices: Case): Promise<CaseResult> =>
    runner.run(new Source(choices), { counts: false, isReported: true })

  const chain = [...new Set([made, scriptOf(finding.result)])]
  let timeLimit =
    Math.ceil(PATIENCE.factor * typicalTime) + (isEndless ? PATIENCE.forHang : PATIENCE.otherwise)
  for (;;) {
    relay.announce('Shrinking', SHRINK_TIME)
    const judge = { ...judgeOf(finding, shrinking, timeLimit), isOutOfTime }
    for await (const simpler of shrink(chain.at(-1)!, judge)) chain.push(simpler)

    // A case that outlasted the short limits may only be slow, so go back until one outlasts the real ones.
    let result = await report(chain.at(-1)!)
    const wasWrong = isEndless && !result.isEndless
    for (let back = 1; isEndless && !result.isEndless && chain.length > 1; back *= 4) {
      chain.length = Math.max(1, chain.length - back)
      result = await report(chain.at(-1)!)
    }
    if (!wasWrong || !result.isEndless || isOutOfTime())
      return {
        result,
        choices: chain.at(-1)!,
        steps: chain.length - 1,
        ranOutOfTime,
        isRepeated: repeats(result),
      }
    timeLimit *= 8
  }
}

function judgeOf(
  finding: Finding,
  { runner, peers, places }: Shrinking,
  timeLimit: number,
): Omit<Judge, 'isOutOfTime'> {
  // A candidate that draws much more than the failing case is no simpler, and may never stop drawing.
  const options = { counts: false, timeLimit, maxDraws: 4 * flatten(scriptOf(finding.result)).length + 100 }
  const { difference } = finding
  if (!difference) {
    return {
      batchSize: 1,
      async attempt([script]) {
        const result = await runner.run(new Source(script), options)
        return [places.areSame(finding.result, result) ? scriptOf(result) : undefined]
      },
    }
  }
  return {
    batchSize: CANDIDATES_IN_A_BATCH,
    async attempt(scripts) {
      const results: CaseResult[] = []
      for (const script of scripts) results.push(await runner.run(new Source(script), options))
      const compared = results.filter(
        (each) => each.failures.length === 0 && !each.isDropped && each.checks.length > 0,
      )
      const differences = await peers.compare(compared)
      return results.map((result) => {
        const stack = differences[compared.indexOf(result)]
        return stack && places.isSamePlace(difference, stack) ? result.made : undefined
      })
    },
  }
}
