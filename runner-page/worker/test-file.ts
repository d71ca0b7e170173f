import type { Discovery, Frame, Outcome, Step } from '../../protocol.ts'
import { Collector, type Declared, hooksOf, pathTo } from './collector.ts'
import { emit } from './events.ts'
import { Execution, type SavedState } from './execution.ts'
import type { Program } from './program.ts'
import { runBench } from './run-bench.ts'
import { runHooks, runTest, unwind } from './run-test.ts'

/** Ends a step early, with the outcome of something that it depends on. */
class Unprepared {
  readonly outcome: Outcome<Frame>

  constructor(outcome: Outcome<Frame>) {
    this.outcome = outcome
  }
}

/** Runs a file's top-level code and each `beforeAll` once, and every test on a copy of what they left. */
export class TestFile {
  private readonly program: Program
  private readonly collector = new Collector()
  private topLevel!: SavedState
  /** Of the suites around the current step. */
  private readonly states = new Map<Declared, SavedState>()
  /** The size of the latest instance's memory. */
  memoryUsed = 0

  constructor(program: Program) {
    this.program = program
  }

  async discover(): Promise<Discovery<Frame>> {
    const execution = new Execution(this.program)
    execution.collector = this.collector
    const phase = { name: 'Top-level code', timeout: this.program.settings.hookTimeout } as const
    if (await execution.prepare()) execution.run(phase, () => execution.instance.start())
    const { failures } = execution.finish()
    if (failures.length === 0) this.topLevel = execution.save()
    return { root: this.collector.declared[0].task, failures }
  }

  async run(step: Step): Promise<Outcome<Frame>> {
    const declared = this.collector.declared[step.task]
    const path = pathTo(declared)
    for (const suite of this.states.keys()) if (!path.includes(suite)) this.states.delete(suite)
    try {
      if (step.kind === 'beforeAll') return await this.setUp(declared, false)
      return await (step.kind === 'afterAll' ? this.tearDown(declared) : this.attempt(declared, step))
    } catch (error) {
      if (error instanceof Unprepared) return error.outcome
      throw error
    }
  }

  private async execute(from: SavedState, work: (execution: Execution) => void): Promise<Execution> {
    const execution = new Execution(this.program, from)
    if (!(await execution.prepare())) throw new Unprepared(execution.finish())
    const start = performance.now()
    work(execution)
    execution.outcome.duration = performance.now() - start
    this.memoryUsed = execution.heap.memory.buffer.byteLength
    return execution
  }

  /** A new worker, or one that serves another engine's question, makes up for the set-up that it missed. */
  private async stateOf(suite: Declared | undefined): Promise<SavedState> {
    if (!suite) return this.topLevel
    if (!suite.task.row && !suite.task.hasSuiteHooks) return this.stateOf(suite.parent)
    if (!this.states.has(suite)) {
      const outcome = await this.setUp(suite, true)
      if (outcome.failures.length > 0) throw new Unprepared(outcome)
    }
    return this.states.get(suite)!
  }

  private async setUp(suite: Declared, muted: boolean): Promise<Outcome<Frame>> {
    const { hookOrder, hookTimeout } = this.program.settings
    let state = await this.stateOf(suite.parent)
    if (suite.task.row) {
      // Without closures, a row reaches its tests through globals, which later rows have overwritten.
      const rerun = await this.execute(state, (execution) => {
        Object.assign(execution, { muted: true, collector: new Collector() })
        execution.call({ name: 'Top-level code', timeout: hookTimeout }, suite.callback)
      })
      if (rerun.failed) throw new Unprepared(rerun.finish())
      state = rerun.save()
    }
    const execution = await this.execute(state, (each) => {
      each.muted = muted
      runHooks(each, hooksOf(suite, 'beforeAll', hookOrder))
    })
    const outcome = execution.finish()
    this.states.set(suite, execution.save())
    return outcome
  }

  private async tearDown(suite: Declared): Promise<Outcome<Frame>> {
    const state = await this.stateOf(suite)
    const execution = await this.execute(state, (each) => {
      each.deferred.fixture.push(...state.fixtures)
      runHooks(each, hooksOf(suite, 'afterAll', this.program.settings.hookOrder))
      unwind(each, each.deferred.fixture)
    })
    return execution.finish()
  }

  private async attempt(test: Declared, step: Step): Promise<Outcome<Frame>> {
    const execution = await this.execute(await this.stateOf(test.parent), (each) => {
      each.test = step
      each.outcome.meta = { ...test.task.options.meta }
      if (test.bench) runBench(each, test)
      else runTest(each, test)
    })
    const { outcome, canvas } = execution
    const { debugging } = this.program.settings
    const mayFail = execution.failed || outcome.checks.length > 0
    const image = mayFail || debugging ? canvas.readIfDrawn() : undefined
    if (image && debugging) emit({ event: 'canvas', image })
    if (mayFail) outcome.canvas = image
    return execution.finish()
  }
}
