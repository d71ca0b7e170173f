import type { Frame, Image, Outcome, RunSettings, Step } from '../../protocol.ts'
import { Clock, type Phase } from './clock.ts'
import type { Collector } from './collector.ts'
import { Damage } from './damage.ts'
import { FatalError, Skip } from './errors.ts'
import { framesOf, toFailure } from './failures.ts'
import { TestCanvas } from './host/canvas.ts'
import { seedNote } from './host/chance.ts'
import type { EnvironmentState } from './host/environment.ts'
import type { HostsState } from './host/hosts.ts'
import { createImports } from './host/imports.ts'
import type { Deferred } from './host/library/context.ts'
import { Spies, type SpyRecords } from './host/spies.ts'
import { type Callback, Instance, type MemoryImage } from './instance.ts'
import { Assertions } from './matchers/assert.ts'
import { Operands } from './operands.ts'
import type { Program } from './program.ts'
import type { Heap } from './values/heap.ts'

const MAX_FAILURES = 100

/** What top-level code or `beforeAll` left behind, in the instance and in the runner. */
export interface SavedState {
  image: MemoryImage
  environment: EnvironmentState
  hostsState: HostsState
  spies: SpyRecords
  /** The teardowns of the fixtures that were made there. */
  fixtures: Callback[]
}

/**
 * One use of one fresh instance: top-level code, a suite's hooks, or an attempt at a test.
 * It joins the parts. None of them imports it: each declares what it needs, as its `…Host` interface.
 */
export class Execution {
  readonly outcome: Outcome<Frame> = { failures: [], checks: [], annotations: [], meta: {}, duration: 0 }
  readonly program: Program
  readonly settings: RunSettings
  readonly clock: Clock
  readonly environment: EnvironmentState
  readonly hostsState: HostsState
  readonly canvas = new TestCanvas()
  readonly operands = new Operands()
  readonly assertions: Assertions = new Assertions(this)
  readonly deferred: Deferred = { fixture: [], onTestFinished: [], onTestFailed: [] }
  instance!: Instance
  spies!: Spies

  /** Set while tests are being declared. */
  collector?: Collector
  /** Set in a test, and in its hooks. */
  test?: Step
  /** Code that runs again only to restore state has nothing new to say. */
  muted = false
  /** What `run()` does in the current `aroundEach` hook. */
  proceed?: () => void

  private readonly from: SavedState | undefined
  private isDamageReported = false

  constructor(program: Program, from?: SavedState) {
    this.program = program
    this.settings = program.settings
    this.from = from
    this.clock = new Clock(program.settings, program.runsJavaScript)
    this.environment = { ...from?.environment }
    this.hostsState = { ...from?.hostsState }
  }

  get heap(): Heap {
    return this.instance.heap
  }

  get isDeclaring(): boolean {
    return this.collector !== undefined
  }

  get failed(): boolean {
    return this.outcome.failures.length > 0
  }

  /** Returns whether there is an instance to run code in. */
  async prepare(): Promise<boolean> {
    try {
      this.instance = new Instance(this.program, this.from?.image)
      this.spies = new Spies(this.instance, this.program.info.spies, this.from?.spies)
      this.instance.instantiate(await this.createImports(), this.from?.image)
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
      this.operands.clear()
      if (!(error instanceof Skip)) this.fail(error)
      return false
    }
  }

  call(phase: Phase, callback: Callback): boolean {
    return this.run(phase, () => this.instance.call(callback, this.test?.attempt))
  }

  fail(error: unknown): void {
    // Each hook that is still to run meets the same damage.
    if (error instanceof Damage && this.isDamageReported) return
    this.isDamageReported ||= error instanceof Damage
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

  stack(): Frame[] {
    return framesOf(new Error(), this.instance)
  }

  requireTest(feature: string): Step {
    if (this.test) return this.test
    throw new FatalError(`${feature} can only be used in a test, or in beforeEach or afterEach.`)
  }

  readCanvas(): Image {
    return this.canvas.read(this.settings.engine)
  }

  save(): SavedState {
    const { instance, environment, hostsState, spies, deferred } = this
    return {
      image: instance.takeImage(),
      environment,
      hostsState,
      spies: spies.records,
      fixtures: deferred.fixture,
    }
  }

  finish(): Outcome<Frame> {
    this.hostsState.process?.flush()
    if (!this.muted) this.instance?.reportCoverage()
    const [failure] = this.outcome.failures
    if (failure) failure.message += seedNote(this.environment, this.settings)
    return this.outcome
  }

  protected createImports(): Promise<WebAssembly.Imports> {
    return createImports(this)
  }
}
