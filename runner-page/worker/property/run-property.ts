import type { Frame, Outcome, PropertyReplay, PropertySearch } from '../../../protocol.ts'
import { FatalError } from '../errors.ts'
import { divert } from '../events.ts'
import { CaseRunner, type Property } from './cases/case-runner.ts'
import { Relay } from './cases/relay.ts'
import { hashText } from './choices/random.ts'
import { Source } from './choices/source.ts'
import { fromStored, toStored } from './choices/text.ts'
import { fuzz } from './fuzz/fuzz.ts'
import { minimize } from './minimize.ts'
import { Peers, digestsOf } from './peers.ts'
import { FailurePlaces } from './same-failure.ts'
import { NOT_REPEATABLE, Search } from './search.ts'

const DEFAULT_RUNS = 1000

/** Runs the cases that another engine wants the values of. */
async function replay(runner: CaseRunner, { cases, inFull }: PropertyReplay): Promise<Outcome<Frame>> {
  const digests: string[][] = []
  for (const choices of cases) {
    const { checks, hung, skipped } = await runner.run(new Source(fromStored(choices)), { counts: false })
    digests.push(digestsOf(checks))
    if (hung || skipped) break
  }
  return inFull ? runner.finish() : { ...runner.finish(), checks: [], canvas: undefined, digests }
}

async function check(
  property: Property,
  plan: PropertySearch,
  runner: CaseRunner,
  relay: Relay,
): Promise<Outcome<Frame>> {
  const { program, step, test } = property
  const { runs = DEFAULT_RUNS, timeout = program.settings.testTimeout } = test.task.options
  if (plan.fault) throw new FatalError(plan.fault)
  if (runs < 1)
    throw new FatalError('A property needs at least one case, so TestOptions.runs must be 1 or more.')
  const { seed } = program.settings
  const peers = new Peers(relay)
  // A retry has the same cases, so that it cannot pass by luck. A repeat has new ones.
  const search = new Search(hashText(`${seed} ${step.repeat} ${step.name}`), runner, peers)

  const start = performance.now()
  const stored = await search.tryScripts(plan.stored.map(fromStored))
  search.cases = 0
  const random = stored ?? (await search.tryRandom(runs))
  const finding = random ?? (plan.fuzz && (await fuzz(plan.fuzz, { property, relay, search, runner })))
  if (finding === 'stopped')
    return { ...runner.finish(), checks: [], skipped: { note: 'The search was cancelled.' } }
  if (!finding) {
    // Node judges one case as it would a test's values, and so says what it does of engines that were absent.
    const { checks = [], made } = search.firstCompared ?? {}
    return { ...runner.finish(), checks, property: made && { choices: toStored(made) } }
  }
  if (finding.result.skipped && finding.result.failures.length === 0)
    return { ...runner.finish(), checks: [] }

  const typicalTime =
    Math.max(0, performance.now() - start - (finding.result.hung ? timeout : 0)) / finding.cases
  const places = new FailurePlaces(plan.ownFunctions)
  const { result, choices, steps, ranOutOfTime, isRepeated } = await minimize(finding, {
    runner,
    peers,
    relay,
    places,
    typicalTime,
  })
  const outcome = runner.finish()
  if (!isRepeated) {
    const message = `The property is not repeatable: a case failed, but not when it was run again.\n${NOT_REPEATABLE}`
    outcome.failures = [
      { name: 'Error', message, stack: test.task.stack, fatal: true },
      ...finding.result.failures,
    ]
  }
  const origin = stored ? 'stored' : random ? 'random' : 'fuzz'
  const failure = { origin, seed, cases: finding.cases, steps, ranOutOfTime, draws: result.draws! } as const
  return { ...outcome, property: { choices: toStored(choices), failure } }
}

/** One attempt at a property: its stored cases, then random ones, then the guided search if one was asked for. */
export async function runProperty(property: Property): Promise<Outcome<Frame>> {
  const plan = property.step.property!
  const relay = new Relay()
  const runner = new CaseRunner(property, relay)
  const start = performance.now()
  const stopDiverting = divert((event) => relay.take(event))
  try {
    const outcome = await (plan.kind === 'replay'
      ? replay(runner, plan)
      : check(property, plan, runner, relay))
    return { ...outcome, duration: performance.now() - start }
  } catch (error) {
    if (!(error instanceof FatalError)) throw error
    const failure = { name: 'Error', message: error.message, stack: property.test.task.stack, fatal: true }
    return { ...runner.finish(), failures: [failure], checks: [], duration: performance.now() - start }
  } finally {
    stopDiverting()
    relay.close()
  }
}
