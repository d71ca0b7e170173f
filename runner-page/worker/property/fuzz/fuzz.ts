import type { FuzzPlan } from '../../../../protocol.ts'
import { fromBase64 } from '../../../base64.ts'
import { CaseRunner, type Property } from '../cases/case-runner.ts'
import type { Relay } from '../cases/relay.ts'
import type { Case } from '../choices/choice.ts'
import { Random } from '../choices/random.ts'
import { Source } from '../choices/source.ts'
import { fromStored, toStored } from '../choices/text.ts'
import { overflows } from '../same-failure.ts'
import type { Finding, Search } from '../search.ts'
import { Guide } from './guide.ts'
import { type Entry, Mutator } from './mutate.ts'

const PROGRESS_INTERVAL = 1000
/** Beyond this, a new case takes the place of an old one. */
const MAX_CORPUS = 2000
const RECENT_ENTRIES = 8

export interface Fuzzing {
  property: Property
  relay: Relay
  search: Search
  /** Runs the module that has no probes, whose stacks the source map fits. */
  runner: CaseRunner
}

/** Keeps the cases that reach new branches, and mutates them, until time is up or one fails. */
export async function fuzz(
  plan: FuzzPlan,
  { property, relay, search, runner }: Fuzzing,
): Promise<Finding | 'stopped' | undefined> {
  runner.takeCoverage()
  const module = new WebAssembly.Module(fromBase64(plan.wasmBase64))
  const probed = new CaseRunner({ ...property, program: { ...property.program, module } }, relay)
  const guide = new Guide(plan.ownBranches)
  const random = new Random(search.seed, 2 ** 31 + plan.corpus.length)
  const mutator = new Mutator(random, property.state.image.staticData.strings)
  const corpus: Entry[] = []
  const unread = plan.corpus.toReversed()
  let hasGrown = false

  function nextScript(): Case {
    if (unread.length > 0) return fromStored(unread.pop()!)
    if (corpus.length === 0 || random.percent(5)) return []
    // The latest cases have come furthest.
    const among = random.percent(50) ? Math.min(RECENT_ENTRIES, corpus.length) : corpus.length
    return mutator.mutate(corpus[corpus.length - 1 - random.below(among)], random.pick(corpus).choices)
  }

  /** Runs the case again, to learn what it alone compares. */
  async function keep(choices: Case): Promise<void> {
    guide.takeHints(probed.instance!)
    await probed.run(new Source(choices), { counts: false })
    if (!probed.instance) return
    guide.isNew(probed.instance)
    if (corpus.length >= MAX_CORPUS) corpus.splice(random.below(corpus.length), 1)
    corpus.push({ choices, hints: guide.takeHints(probed.instance) })
    hasGrown = true
  }

  const start = performance.now()
  const end = start + plan.seconds * 1000
  const casesBefore = search.cases
  async function mustStop(isOver: boolean): Promise<boolean> {
    const seconds = (performance.now() - start) / 1000
    // Until all of the stored corpus is read, what is here would be a poorer one.
    const changed =
      hasGrown && unread.length === 0 ? corpus.map(({ choices }) => toStored(choices)) : undefined
    if (changed) hasGrown = false
    const progress = {
      cases: search.cases - casesBefore,
      seconds,
      secondsLeft: plan.seconds - seconds,
      branches: guide.branches,
      corpusSize: corpus.length,
    }
    return (await relay.ask({ kind: 'progress', ...progress, isOver, corpus: changed })).isCancelled
  }

  let found: Finding | undefined
  for (let now = start, nextProgress = start; !found && now < end; now = performance.now()) {
    if (now >= nextProgress) {
      if (await mustStop(false)) return 'stopped'
      nextProgress = now + PROGRESS_INTERVAL
    }
    const result = await probed.run(search.sourceFor(nextScript()), { counts: true })
    const isFailure = result.failures.length > 0 || result.skipped
    const isNew = probed.instance && guide.isNew(probed.instance)
    if (isFailure || result.checks.length > 0) {
      probed.takeCoverage()
      const plain = await runner.run(new Source(result.made), { counts: false })
      // The probes alone may have made a case too slow or too deep. Any other failure that goes away is one to report.
      const hasGone = result.failures.length > 0 && plain.failures.length === 0
      found = await search.consider(
        hasGone && !result.hung && !overflows(result.failures[0]) ? result : plain,
      )
      runner.takeCoverage()
    } else search.consider(result)
    if (isNew && !isFailure) await keep(result.made)
  }
  probed.takeCoverage()
  await mustStop(true)
  return found ?? search.compareWaiting()
}
