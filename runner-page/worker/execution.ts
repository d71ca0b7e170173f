import type { Failure, Frame, Outcome, Step } from '../../protocol.ts'
import { Clock, type Phase } from './clock.ts'
import type { Collector } from './collector.ts'
import { FatalError, Skip, framesOf, toFailure } from './errors.ts'
import { TestCanvas } from './host/canvas.ts'
import { createImports } from './host/imports.ts'
import type { SpyRecord } from './host/spies.ts'
import { type Callback, Instance, type MemoryImage } from './instance.ts'
import type { Program } from './program.ts'
import type { Comparer } from './values/equality.ts'
import type { Heap } from './values/heap.ts'
import type { Value } from './values/value.ts'

const MAX_FAILURES = 100

/** What the runner itself holds for an instance, and copies along with its memory. */
export interface HostState {
  systemTime?: number
  /** Set once `Math.random` is in use. */
  seed?: number
  spies: Map<number, SpyRecord>
  fixtures: Callback[]
}

export interface SavedState {
  image: MemoryImage
  host: HostState
}

/** One use of one fresh instance: top-level code, a suite's hooks, or an attempt at a test. */
export class Execution {
  readonly outcome: Outcome<Frame> = { failures: [], checks: [], annotations: [], meta: {}, duration: 0 }
  readonly program: Program
  readonly clock: Clock
  readonly canvas = new TestCanvas()
  readonly host: HostState
  instance!: Instance

  /** Set while tests are being declared. */
  collector?: Collector
  /** Set in a test, and in its hooks. */
  test?: Step
  /** Code that runs again only to restore state has nothing new to say. */
  muted = false

  /** Values that the test library has given, for its next call. */
  operands: Value[] = []
  assertions = 0
  expectedAssertions?: { count: number | 'some'; stack: Frame[] }
  readonly deferred: Record<'onTestFinished' | 'onTestFailed', Callback[]> = {
    onTestFinished: [],
    onTestFailed: [],
  }
  /** What the function given to `toThrow` threw. */
  thrown?: Failure<Frame> | null
  /** What `run()` does in the current `aroundEach` hook. */
  proceed?: () => void

  private readonly from: SavedState | undefined

  constructor(program: Program, from?: SavedState) {
    this.program = program
    this.from = from
    this.clock = new Clock(program.settings, program.createUserImports !== undefined)
    const spies = new Map<number, SpyRecord>()
    for (const [index, { block, calls }] of from?.host.spies ?? [])
      spies.set(index, { block, calls: [...calls] })
    // A fixture is torn down by the suite or test that made it.
    this.host = { ...from?.host, spies, fixtures: [] }
  }

  get heap(): Heap {
    return this.instance.heap
  }

  get failed(): boolean {
    return this.outcome.failures.length > 0
  }

  /** Returns whether there is an instance to run code in. */
  async prepare(): Promise<boolean> {
    try {
      this.instance = new Instance(this.program, this.from?.image)
      this.instance.instantiate(await createImports(this), this.from?.image)
      return true
    } catch (error) {
      this.outcome.failures.push({ ...toFailure(error, undefined), fatal: true })
      return false
    }
  }

  /** Runs code against the clock, and returns whether it ran to its end. */
  run(phase: Phase, work: () => void): boolean {
    try {
      this.clock.start(phase)
      work()
      this.clock.stop()
      return true
    } catch (error) {
      this.clock.cancel()
      this.operands = []
      if (!(error instanceof Skip)) this.fail(error)
      return false
    }
  }

  call(phase: Phase, callback: Callback): boolean {
    return this.run(phase, () => this.instance.call(callback, this.test?.attempt))
  }

  fail(error: unknown): void {
    const { failures } = this.outcome
    // Only soft assertions can pile up.
    if (failures.length < MAX_FAILURES || error instanceof FatalError)
      failures.push(toFailure(error, this.instance))
    else
      failures[MAX_FAILURES] ??= {
        name: 'Error',
        message: `Only the first ${MAX_FAILURES} failures are shown.`,
        stack: [],
      }
  }

  takeOperands(): Value[] {
    return this.operands.splice(0)
  }

  stack(): Frame[] {
    return framesOf(new Error(), this.instance)
  }

  requireTest(feature: string): Step {
    if (this.test) return this.test
    throw new FatalError(`${feature} can only be used in a test, or in beforeEach or afterEach.`)
  }

  comparer(loose = false): Comparer {
    return {
      heap: this.heap,
      loose,
      callEquals: (name, a, b) => (this.instance.exports[name] as Function)(a, b) !== 0,
    }
  }

  save(): SavedState {
    return { image: this.instance.takeImage(), host: this.host }
  }

  finish(): Outcome<Frame> {
    if (!this.muted) this.instance?.reportCoverage()
    const [failure] = this.outcome.failures
    const { seed } = this.host
    if (failure && seed !== undefined) {
      const remedy = seed === this.program.settings.seed ? ` Repeat it with --sequence.seed=${seed}.` : ''
      failure.message += `\nMath.random was seeded with ${seed}.${remedy}`
    }
    return this.outcome
  }
}
