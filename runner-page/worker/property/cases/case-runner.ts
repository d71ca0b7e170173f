import type { Frame, Outcome, PropertyDraw, Step } from '../../../../protocol.ts'
import type { Declared } from '../../collector.ts'
import type { SavedState } from '../../execution.ts'
import type { Instance } from '../../instance.ts'
import type { Program } from '../../program.ts'
import { type EachHooks, eachHooksOf, runTest } from '../../run-test.ts'
import type { Case } from '../choices/choice.ts'
import type { Source } from '../choices/source.ts'
import { CaseExecution } from './case-execution.ts'
import type { Relay } from './relay.ts'

const MAX_DRAWS = 250_000
/** Engines free dead memories only between tasks. */
const BYTES_BETWEEN_BREAKS = 64 * 2 ** 20
const STORED_CHECKS = { snapshot: 'A snapshot', inlineSnapshot: 'A snapshot', screenshot: 'A screenshot' }

/** One attempt at one property. */
export interface Property {
  program: Program
  /** What each case starts from. */
  state: SavedState
  test: Declared
  step: Step
}

export interface CaseOptions {
  /** Whether the case counts in the coverage. Those that repeat or shrink another do not. */
  counts: boolean
  timeLimit?: number
  maxDraws?: number
  /** Collects the logs and the drawn values. */
  isReported?: boolean
}

export interface CaseResult extends Pick<Outcome<Frame>, 'failures' | 'checks' | 'skipped'> {
  made: Case
  isDropped: boolean
  hung: boolean
  /** It timed out, or drew more values than it may. */
  isEndless: boolean
  draws: PropertyDraw<Frame>[] | undefined
}

/** Runs the cases of a property, each from the state that a test would start from. */
export class CaseRunner {
  private readonly property: Property
  private readonly relay: Relay
  private readonly hooks: EachHooks
  private execution: CaseExecution | undefined
  private bytesSinceBreak = 0

  constructor(property: Property, relay: Relay) {
    this.property = property
    this.relay = relay
    this.hooks = eachHooksOf(property.test, property.program.settings.hookOrder)
  }

  /** That of the latest case, if it could be made. */
  get instance(): Instance | undefined {
    return this.execution?.instance?.exports && this.execution.instance
  }

  async run(source: Source, options: CaseOptions): Promise<CaseResult> {
    const { counts, timeLimit = Infinity, maxDraws = MAX_DRAWS, isReported = false } = options
    if (this.relay.isCounting !== counts) this.takeCoverage()
    this.relay.isCounting = counts
    this.relay.logs = isReported ? [] : undefined
    const isReady = (!isReported && this.execution?.rewind()) || (await this.renew())

    const execution = this.execution!
    const current = { source, maxDraws, isDropped: false, draws: isReported ? [] : undefined }
    execution.current = current
    execution.clock.limit = timeLimit
    if (isReady) runTest(execution, this.property.test, this.hooks)

    const { failures, checks, skipped } = execution.outcome
    if (checks.length > 0) refuseStoredChecks(execution.outcome)
    const { isDropped, draws } = current
    const { hung } = execution
    const isEndless = hung || (source.count >= maxDraws && failures.length > 0)
    return { made: source.made, failures, checks, skipped, isDropped, draws, hung, isEndless }
  }

  /** The outcome of the latest case, as that of a test. */
  finish(): Outcome<Frame> {
    if (!this.execution) return { failures: [], checks: [], annotations: [], meta: {}, duration: 0 }
    const { outcome, canvas, failed } = this.execution
    if (failed) outcome.canvas = canvas.readIfDrawn()
    this.takeCoverage()
    return this.execution.finish()
  }

  takeCoverage(): void {
    const { instance } = this
    instance?.reportCoverage()
    if (instance) instance.counts = []
  }

  private async renew(): Promise<boolean> {
    const { program, state, step, test } = this.property
    this.takeCoverage()
    this.bytesSinceBreak += this.instance?.heap.view.byteLength ?? 0
    if (this.bytesSinceBreak > BYTES_BETWEEN_BREAKS) {
      this.bytesSinceBreak = 0
      await new Promise((resume) => setTimeout(resume))
    }
    this.execution = new CaseExecution(program, state, this.relay)
    this.execution.test = step
    this.execution.outcome.meta = { ...test.task.options.meta }
    return this.execution.prepare()
  }
}

function refuseStoredChecks(outcome: Outcome<Frame>): void {
  const stored = outcome.checks.find((check) => check.kind !== 'acrossEngines')
  if (!stored) return
  const message = `${STORED_CHECKS[stored.kind]} cannot be taken in a property, whose cases change from run to run. Take it in a test with a fixed input.`
  outcome.failures.unshift({ name: 'Error', message, stack: stored.stack, fatal: true })
  outcome.checks = []
}
