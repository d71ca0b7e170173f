import type * as Vitest from 'vitest'
import type { OpenedFile, Step, Task } from '../../protocol.ts'
import {
  type Declarations,
  type DeclaredTask,
  describeTask,
  repeatOf,
  showTimeout,
  willRun,
} from '../vitest-internals/worker/tasks.ts'
import { declareBench } from './bench.ts'
import { toError } from './errors.ts'
import { judge } from './judge.ts'
import type { Link } from './link.ts'
import { revive } from './revive.ts'
import { Schedule } from './schedule.ts'

/** The engine keeps the time, as only it can end a test. */
const NO_TIMEOUT = 0

const stepOf = (kind: Step['kind'], { id }: Task, name = '', attempt = 0, repeat = 0): Step => ({
  kind,
  task: id,
  name,
  attempt,
  repeat,
})

/** Each row is a table of one to Vitest, which formats the rest of its name. */
const withRowIndex = (name: string, index: number): string =>
  name.replace(/%[%#$]/g, (token) => (token === '%%' ? token : String(token === '%#' ? index : index + 1)))

/** Mirrors the tree that an engine discovered in Vitest's own `describe` and `test`. */
export class SuiteAdapter {
  private readonly vitest: typeof Vitest
  private readonly declarations: Declarations
  private readonly link: Link
  private readonly file: string
  private readonly opened: OpenedFile
  private readonly schedule: Schedule
  private readonly registered = new Map<Task, DeclaredTask>()

  constructor(
    vitest: typeof Vitest,
    declarations: Declarations,
    link: Link,
    file: string,
    opened: OpenedFile,
  ) {
    this.vitest = vitest
    this.declarations = declarations
    this.link = link
    this.file = file
    this.opened = opened
    this.schedule = new Schedule(link, () => (opened.settings.runAhead ? this.planOf(opened.root) : []))
  }

  declare(suite: Task): void {
    if (suite.hasSuiteHooks) {
      for (const kind of ['beforeAll', 'afterAll'] as const) {
        this.vitest[kind](async () => {
          const { failures } = await this.schedule.take(stepOf(kind, suite))
          if (failures.length > 0) throw failures.map(toError)
        }, NO_TIMEOUT)
      }
    }
    for (const child of suite.children) {
      if (child.kind === 'suite') this.declareSuite(child)
      else if (child.kind === 'test') this.declareTest(child)
      else declareBench(this.vitest, child, () => this.schedule.take(stepOf('test', child, child.name)))
    }
  }

  private declareSuite(task: Task): void {
    const { describe } = this.vitest
    const declare = task.mode === 'run' ? describe : describe[task.mode]
    const body = (): void => {
      this.adopt(task, this.declarations.currentSuite())
      this.declare(task)
    }
    if (task.row) declare.each([revive(task.row.value)])(withRowIndex(task.name, task.row.index), body)
    else declare(task.name, body)
  }

  private declareTest(task: Task): void {
    const { test } = this.vitest
    const declare = task.mode === 'run' ? test : test[task.mode]
    const { retry, repeats, fails, timeout } = task.options
    const options = { timeout: NO_TIMEOUT, repeats, fails, ...(retry !== undefined && { retry }) }

    let [repeat, attempt] = [0, 0]
    const run = async (context: Vitest.TestContext): Promise<void> => {
      const current = repeatOf(context)
      if (current !== repeat) [repeat, attempt] = [current, 0]
      const step = stepOf('test', task, context.task.name, attempt++, repeat)
      const { vitest, link, file, opened } = this
      await judge({ vitest, context, step, file, session: link.session, settings: opened.settings }, () =>
        this.schedule.take(step),
      )
    }
    // Vitest reads a callback's parameters for fixtures, and these take the context whole.
    if (task.row)
      declare.for([revive(task.row.value)])(withRowIndex(task.name, task.row.index), options, (_, context) =>
        run(context),
      )
    else declare(task.name, options, (context) => run(context))

    const registered = this.declarations.latestTest()
    showTimeout(registered, timeout ?? this.opened.settings.testTimeout)
    this.adopt(task, registered)
    if (this.opened.cached) Object.assign(registered.meta, { cached: true })
  }

  private adopt(task: Task, registered: DeclaredTask): void {
    const position = task.stack.find(({ file }) => file === this.file)
    const location = position && { line: position.line, column: position.column }
    describeTask(registered, { location, meta: { ...task.options.meta } })
    this.registered.set(task, registered)
  }

  /** The steps that Vitest will ask for if nothing fails. */
  private planOf(task: Task): Step[] {
    const registered = this.registered.get(task)
    if (registered ? !willRun(registered) : task !== this.opened.root) return []
    if (task.kind === 'test') {
      return Array.from({ length: (task.options.repeats ?? 0) + 1 }, (_, repeat) =>
        stepOf('test', task, registered!.name, 0, repeat),
      )
    }
    const steps = task.children.flatMap((child) => this.planOf(child))
    return task.hasSuiteHooks ? [stepOf('beforeAll', task), ...steps, stepOf('afterAll', task)] : steps
  }
}
