import { type Frame, type Task, type TaskOptions, emptyRoot } from '../../protocol.ts'
import { FatalError } from './errors.ts'
import type { Callback } from './instance.ts'
import type { Operands } from './operands.ts'
import type { Heap } from './values/heap.ts'
import { readOption } from './values/options.ts'
import { toPlain } from './values/plain.ts'
import { toPortable } from './values/portable.ts'
import { show } from './values/show.ts'
import { Reference, Scalar, type Value, isInternal, numberOf } from './values/value.ts'

/** as-pect's hooks run outermost first and in the order written, after a test as well as before it. */
export type HookKind = `${'before' | 'after' | 'asPectAfter'}${'All' | 'Each'}` | 'aroundEach'

export interface Hook extends Callback {
  kind: HookKind
  timeout: number
}

/** A task, with what only the worker needs to know of it. */
export interface Declared {
  task: Task<Frame>
  parent?: Declared
  callback: Callback
  hooks: Hook[]
  suites: Declared[]
  /** A suite whose body does not run where it is declared. See `late-suites.ts`. */
  isLate?: boolean
  bench?: { time: number; warmupTime: number }
}

export interface Declaration {
  kind: Task['kind'] | 'property'
  mode: Task['mode'] | 'fails' | 'late'
  name: string
  /** The index in a table, or -1. */
  row: number
  callback: Callback
}

/** The running code that declares tasks. */
export interface Declarer {
  readonly heap: Heap
  readonly operands: Operands
  readonly instance: { call(callback: Callback): void }
  stack(): Frame[]
}

const ROW_LIMITS = { parts: 1000, depth: 50 }
const FRAMES_TO_THE_CALLER = 12

function readMeta(heap: Heap, options: Value): Record<string, unknown> {
  const entries: [string, unknown][] = []
  let link = options instanceof Reference && heap.field(options, '_meta')
  for (; link instanceof Reference; link = heap.field(link, 'previous')) {
    entries.unshift([heap.field(link, 'key') as string, toPlain(heap, heap.field(link, 'value')!)])
  }
  return Object.fromEntries(entries)
}

function readOptions(heap: Heap, options: Value, inherited: TaskOptions): TaskOptions {
  const timeout =
    options instanceof Scalar && numberOf(options) >= 0
      ? numberOf(options)
      : readOption(heap, options, 'timeout')
  const fails = readOption(heap, options, 'fails')
  return {
    timeout: timeout ?? inherited.timeout,
    retry: readOption(heap, options, 'retry') ?? inherited.retry,
    repeats: readOption(heap, options, 'repeats') ?? inherited.repeats,
    runs: readOption(heap, options, 'runs') ?? inherited.runs,
    fails: fails === undefined ? inherited.fails : fails === 1,
    meta: { ...inherited.meta, ...readMeta(heap, options) },
  }
}

/** Builds the tree of a file's tests while its top-level code runs. */
export class Collector {
  /** By id; the file itself is the first. */
  readonly declared: Declared[] = [
    { task: emptyRoot(), callback: { invoker: 0, target: 0 }, hooks: [], suites: [] },
  ]
  private suite = this.declared[0]
  private readonly notesPlaces: boolean

  /** A stack is most of the cost of a declaration, and is of no use when a body runs again only for its effects. */
  constructor({ notesPlaces }: { notesPlaces: boolean }) {
    this.notesPlaces = notesPlaces
  }

  declare(declarer: Declarer, { kind, mode, name, row, callback }: Declaration): void {
    const { heap } = declarer
    const [given = null, value] = declarer.operands.take()
    const isOptions = isInternal(given, kind === 'bench' ? 'BenchOptions' : 'TestOptions')
    if (!isOptions && given !== null && !(given instanceof Scalar)) {
      throw new FatalError(
        `"${name}" takes a callback and TestOptions or a timeout, but was given ${show(heap, given)}.`,
      )
    }

    const parent = this.suite
    const options = readOptions(heap, given, parent.task.options)
    if (mode === 'fails') options.fails = true
    const chosen = (['only', 'skip'] as const).find((each) => readOption(heap, given, each) === 1)
    const task: Task<Frame> = {
      id: this.declared.length,
      kind: kind === 'property' ? 'test' : kind,
      name,
      mode: mode === 'run' || mode === 'fails' || mode === 'late' ? (chosen ?? 'run') : mode,
      options,
      stack: this.notesPlaces ? declarer.stack().slice(0, FRAMES_TO_THE_CALLER) : [],
      children: [],
      hasSuiteHooks: false,
    }
    if (kind === 'property') task.isProperty = true
    if (row >= 0)
      task.row = {
        index: row,
        value: toPortable(heap, value, ROW_LIMITS) ?? { root: show(heap, value), nodes: [] },
      }
    const declared: Declared = { task, parent, callback, hooks: [], suites: [], isLate: mode === 'late' }
    if (kind === 'bench') {
      declared.bench = {
        time: readOption(heap, given, 'time') ?? 0,
        warmupTime: readOption(heap, given, 'warmupTime') ?? 0,
      }
    }
    this.declared.push(declared)
    parent.task.children.push(task)

    if (kind !== 'suite' || callback.target === 0) return
    parent.suites.push(declared)
    if (!declared.isLate) this.fill(declarer, declared)
  }

  /** Runs the body of a suite, which declares what is in it. */
  fill({ instance }: Declarer, suite: Declared): void {
    const outer = this.suite
    this.suite = suite
    instance.call(suite.callback)
    this.suite = outer
  }

  addHook(hook: Hook): void {
    this.suite.hooks.push(hook)
    if (hook.kind.endsWith('All')) this.suite.task.hasSuiteHooks = true
  }
}

/** From the file down to the task. */
export const pathTo = (declared: Declared): Declared[] =>
  declared.parent ? [...pathTo(declared.parent), declared] : [declared]

/** In the order they run. */
export function hooksOf(suite: Declared, kind: HookKind, order: string): Hook[] {
  const hooks = suite.hooks.filter((hook) => hook.kind === kind)
  return kind.startsWith('after') && order === 'stack' ? hooks.toReversed() : hooks
}
