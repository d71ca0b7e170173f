import type { Collector, Declaration, HookKind } from '../collector.ts'
import { FatalError, Skip, Timeout, toFailure } from '../errors.ts'
import type { Execution } from '../execution.ts'
import { assertMatch, readExpectation, reject } from '../matchers/assert.ts'
import { findDifference } from '../values/equality.ts'
import { toPlain } from '../values/plain.ts'
import { show } from '../values/show.ts'
import { controlSpy, recordCall } from './spies.ts'

const API_NAMES: Record<string, string> = { suite: 'describe' }

/** The other side of `assembly/internal/vitest.ts`. */
export function createLibraryImports(execution: Execution): WebAssembly.ModuleImports {
  const { heap, host, instance, outcome, program } = execution
  const text = (pointer: number): string => heap.string(pointer) ?? ''
  let latestSlot = 0

  function collector(kind: string): Collector {
    if (execution.collector) return execution.collector
    throw new FatalError(
      `${API_NAMES[kind] ?? kind}() cannot be called inside a test or a hook. Move it to the top level, or into describe().`,
    )
  }

  return {
    give(boxId: number, slot: number): void {
      const [{ type }] = heap.layouts.byId.get(boxId)!.fields
      const layout = typeof type === 'object' && heap.layouts.all[type.layout]
      if (!(layout && layout.internal && layout.name === 'Omitted'))
        execution.operands.push(heap.read(type, slot))
      latestSlot = slot
    },
    register(kind: number, mode: number, name: number, row: number, invoker: number, target: number): void {
      const declaration = {
        kind: text(kind),
        mode: text(mode),
        name: text(name),
        row,
        callback: { invoker, target },
      }
      collector(declaration.kind).declare(execution, declaration as Declaration)
    },
    hook(kind: number, given: number, invoker: number, target: number): void {
      const timeout = given < 0 ? program.settings.hookTimeout : given
      collector(text(kind)).addHook({ kind: text(kind) as HookKind, timeout, invoker, target })
    },
    proceed(): void {
      if (!execution.proceed)
        throw new FatalError('run() can only be called by the aroundEach hook that it was given to.')
      execution.proceed()
    },

    match: (matcher: number, expectation: number): void => assertMatch(execution, text(matcher), expectation),
    store: (matcher: number, expectation: number): void => assertMatch(execution, text(matcher), expectation),
    attempt(invoker: number, target: number): void {
      try {
        instance.call({ invoker, target })
        execution.thrown = null
      } catch (error) {
        if (error instanceof Timeout || error instanceof FatalError || error instanceof Skip) throw error
        execution.thrown = toFailure(error, instance)
        execution.operands = []
      }
    },
    verdict: (expectation: number, holds: number): boolean =>
      Boolean(holds) !== readExpectation(execution, expectation, true).negated,
    reject: (expectation: number, description: number): void =>
      reject(execution, readExpectation(execution, expectation, false), {
        holds: false,
        phrase: () => `be ${text(description)}`,
      }),
    equals(): boolean {
      const [actual, expected] = execution.takeOperands()
      return !findDifference(execution.comparer(), actual, expected)
    },
    show: (): number => instance.lowerString(show(heap, execution.takeOperands()[0])),
    countAssertions(count: number): void {
      execution.requireTest('expect.assertions')
      execution.expectedAssertions = { count: count < 0 ? 'some' : count, stack: execution.stack() }
    },

    testName: (): number => instance.lowerString(execution.requireTest('TestContext').name),
    attemptNumber: (): number => execution.requireTest('TestContext').attempt,
    skip(note: number): never {
      execution.requireTest('skip')
      outcome.skipped = { note: heap.string(note) }
      throw new Skip()
    },
    annotate(message: number, type: number): void {
      execution.requireTest('annotate')
      outcome.annotations.push({ message: text(message), type: text(type) })
    },
    setMeta(key: number): void {
      outcome.meta = { ...outcome.meta, [text(key)]: toPlain(heap, execution.takeOperands()[0]) }
    },
    getMeta(key: number): number {
      if (!Object.hasOwn(outcome.meta, text(key))) return 0
      const value = outcome.meta[text(key)]
      return instance.lowerString(typeof value === 'string' ? value : JSON.stringify(value))
    },
    defer(pointer: number, invoker: number, target: number): void {
      const kind = text(pointer) as 'fixture' | keyof Execution['deferred']
      if (kind !== 'fixture') execution.requireTest(kind)
      else if (execution.collector)
        throw new FatalError("A fixture's value can only be used in a test or a hook.")
      ;(kind === 'fixture' ? host.fixtures : execution.deferred[kind]).push({ invoker, target })
    },

    spy: (action: number): void => controlSpy(execution, text(action), latestSlot),
    spied: (index: number): void => recordCall(execution, index),
    setSystemTime: (time: number): void => void (host.systemTime = Number.isNaN(time) ? undefined : time),
    setSeed: (seed: number): void => void (host.seed = seed),
    engine: (): number => instance.lowerString(program.settings.engine),
    debug(): void {
      // Step out, or pick the first frame in the call stack that is yours.
      // oxlint-disable-next-line no-debugger
      debugger
    },

    poll: (inRuntime: number): number => execution.clock.poll(inRuntime !== 0),
    grew: (failed: number): void => void (instance.growthFailed = failed !== 0),
    count: (counter: number, hits: number): void => void instance.counts.push([counter, hits]),
  }
}
