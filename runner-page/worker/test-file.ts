import type { Discovery, Frame, Outcome, Step } from '../../protocol.ts'
import { Collector, type Declared, hooksOf, pathTo } from './collector.ts'
import { emit } from './events.ts'
import { Execution, type SavedState } from './execution.ts'
import { resumeChance } from './host/chance.ts'
import { lateSuitesBefore } from './late-suites.ts'
import type { Program } from './program.ts'
import { runBench } from './run-bench.ts'
import { type TimedCallback, runHooks, runSetUp, runTest, unwind } from './run-test.ts'

/** Ends a step early, with the outcome of something that it depends on. */
class Unprepared {
  readonly outcome: Outcome<Frame>

  constructor(outcome: Outcome<Frame>) {
    this.outcome = outcome
  }
}

const catchUnprepared = <T>(work: Promise<T>): Promise<T | Outcome<Frame>> =>
  work.catch((error) => (error instanceof Unprepared ? error.outcome : Promise.reject(error)))

type SuiteState = SavedState & { teardowns?: TimedCallback[] }

/** Runs a file's top-level code and each `beforeAll` once, and every test on a copy of what they left. */
export class TestFile {
  private readonly program: Program
  private readonly collector = new Collector({ notesPlaces: true })
  private topLevel!: SavedState
  /** Of the suites around the current step. */
  private readonly states = new Map<Declared, SuiteState>()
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
    const [root] = this.collector.declared
    if (failures.length > 0) return { root: root.task, failures }
    this.topLevel = execution.save()
    const failed = await catchUnprepared(this.discoverLateSuites(root))
    return { root: root.task, failures: failed?.failures ?? [] }
  }

  async run(step: Step): Promise<Outcome<Frame>> {
    const declared = this.collector.declared[step.task]
    const path = pathTo(declared)
    for (const suite of this.states.keys()) if (!path.includes(suite)) this.states.delete(suite)
    if (step.kind === 'beforeAll') return catchUnprepared(this.setUp(declared, false))
    return catchUnprepared(step.kind === 'afterAll' ? this.tearDown(declared) : this.attempt(declared, step))
  }

  private async discoverLateSuites(parent: Declared): Promise<void> {
    const { collector, program } = this
    const phase = { name: 'Top-level code', timeout: program.settings.hookTimeout } as const
    for (const suite of parent.suites) {
      if (suite.isLate) {
        const execution = await this.execute(await this.stateBefore(parent, suite), (each) => {
          each.collector = collector
          each.run(phase, () => collector.fill(each, suite))
        })
        const outcome = execution.finish()
        if (execution.failed) throw new Unprepared(outcome)
      }
      await this.discoverLateSuites(suite)
    }
    this.states.delete(parent)
  }

  private async execute(
    from: SavedState,
    work: (execution: Execution) => void,
    test?: Step,
  ): Promise<Execution> {
    const execution = new Execution(this.program, from)
    if (!(await execution.prepare())) throw new Unprepared(execution.finish())
    execution.test = test
    resumeChance(execution, test)
    const start = performance.now()
    work(execution)
    execution.outcome.duration = performance.now() - start
    this.memoryUsed = execution.heap.memory.buffer.byteLength
    return execution
  }

  /** A new worker, or one that serves another engine's question, makes up for the set-up that it missed. */
  private async stateOf(suite: Declared | undefined): Promise<SuiteState> {
    if (!suite) return this.topLevel
    if (!suite.task.row && !suite.isLate && !suite.task.hasSuiteHooks) return this.stateOf(suite.parent)
    if (!this.states.has(suite)) {
      const outcome = await this.setUp(suite, true)
      if (outcome.failures.length > 0) throw new Unprepared(outcome)
    }
    return this.states.get(suite)!
  }

  /** The state in which a child of `parent` starts, or else its `afterAll`. */
  private async stateBefore(parent: Declared, child?: Declared): Promise<SavedState> {
    return this.rerunBodies(await this.stateOf(parent), lateSuitesBefore(parent, child))
  }

  private async rerunBodies(from: SavedState, suites: Declared[]): Promise<SavedState> {
    if (suites.length === 0) return from
    const phase = { name: 'Top-level code', timeout: this.program.settings.hookTimeout } as const
    const rerun = await this.execute(from, (execution) => {
      Object.assign(execution, { muted: true, collector: new Collector({ notesPlaces: false }) })
      for (const { callback } of suites) if (!execution.call(phase, callback)) break
    })
    if (rerun.failed) throw new Unprepared(rerun.finish())
    return rerun.save()
  }

  private async setUp(suite: Declared, muted: boolean): Promise<Outcome<Frame>> {
    const before = suite.parent ? await this.stateBefore(suite.parent, suite) : this.topLevel
    // Without closures, a row reaches its tests through globals, which later rows have overwritten.
    const state = await this.rerunBodies(before, suite.task.row || suite.isLate ? [suite] : [])
    let teardowns: TimedCallback[] | undefined
    const execution = await this.execute(state, (each) => {
      each.muted = muted
      teardowns = runSetUp(each, hooksOf(suite, 'beforeAll', this.program.settings.hookOrder))
    })
    const outcome = execution.finish()
    this.states.set(suite, { ...execution.save(), teardowns })
    return outcome
  }

  private async tearDown(suite: Declared): Promise<Outcome<Frame>> {
    const { fixtures, teardowns = [] } = await this.stateOf(suite)
    const hooks = (['afterAll', 'asPectAfterAll'] as const).flatMap((kind) =>
      hooksOf(suite, kind, this.program.settings.hookOrder),
    )
    const execution = await this.execute(await this.stateBefore(suite), (each) => {
      each.deferred.fixture.push(...fixtures)
      runHooks(each, [...hooks, ...teardowns])
      unwind(each, each.deferred.fixture)
    })
    return execution.finish()
  }

  private async attempt(test: Declared, step: Step): Promise<Outcome<Frame>> {
    if (test.task.isProperty) {
      const { runProperty } = await import('./property/run-property.ts')
      // Each case starts from a copy of the instance that a test would have got.
      const start = await this.execute(await this.stateBefore(test.parent!, test), () => {}, step)
      return runProperty({ program: this.program, state: start.save(), test, step })
    }
    const work = (each: Execution): void => {
      each.outcome.meta = { ...test.task.options.meta }
      if (test.bench) runBench(each, test)
      else runTest(each, test)
    }
    const execution = await this.execute(await this.stateBefore(test.parent!, test), work, step)
    const { outcome, canvas } = execution
    const { debugging } = this.program.settings
    const mayFail = execution.failed || outcome.checks.length > 0
    const image = mayFail || debugging ? canvas.readIfDrawn() : undefined
    if (image && debugging) emit({ event: 'canvas', image })
    if (mayFail) outcome.canvas = image
    return execution.finish()
  }
}
