import type { Phase } from './clock.ts'
import { type Declared, type Hook, type HookKind, hooksOf, pathTo } from './collector.ts'
import { FatalError } from './errors.ts'
import type { Execution } from './execution.ts'
import type { Callback } from './instance.ts'
import { numberOf } from './values/value.ts'

export type TimedCallback = Callback & { timeout: number }

const phaseOf = ({ timeout }: { timeout: number }): Phase => ({ name: 'Hook', timeout })

/** Stops at the first hook that fails, and returns whether none did. */
export const runHooks = (execution: Execution, hooks: TimedCallback[]): boolean =>
  hooks.every((hook) => execution.call(phaseOf(hook), hook))

/** Returns the teardowns that the hooks returned, in the order they run. As in Vitest, a failure drops them all. */
export function runSetUp(execution: Execution, hooks: Hook[]): TimedCallback[] | undefined {
  const teardowns: TimedCallback[] = []
  for (const hook of hooks) {
    if (!execution.call(phaseOf(hook), hook)) return undefined
    const [invoker, target] = execution.operands.take().map(numberOf)
    if (target) teardowns.push({ invoker, target, timeout: hook.timeout })
  }
  return execution.settings.hookOrder === 'stack' ? teardowns.reverse() : teardowns
}

/** Runs them all, last first, even those that they add. */
export function unwind(execution: Execution, callbacks: Callback[]): void {
  const phase = phaseOf({ timeout: execution.settings.hookTimeout })
  for (let callback; (callback = callbacks.pop());) execution.call(phase, callback)
}

/** The code before `run()` and the code after it have a time window each. */
function runAround(execution: Execution, hooks: Hook[], body: () => void): void {
  if (hooks.length === 0) return body()
  const [hook, ...inner] = hooks
  let calls = 0
  execution.proceed = function proceed(): void {
    if (calls++ > 0) throw new FatalError('run() was called more than once in an aroundEach hook.')
    execution.clock.stop()
    execution.proceed = undefined
    runAround(execution, inner, body)
    execution.instance.requireSound()
    execution.proceed = proceed
    execution.clock.start(phaseOf(hook))
  }
  if (execution.call(phaseOf(hook), hook) && calls === 0) {
    execution.fail(new FatalError('run() was not called in an aroundEach hook, so the test did not run.'))
  }
}

export type EachHooks = Record<'around' | 'before' | 'after', Hook[]>

/** The hooks around a test, in the order they run. */
export function eachHooksOf(test: Declared, hookOrder: string): EachHooks {
  const suites = pathTo(test.parent!)
  const hooks = (order: Declared[], kind: HookKind): Hook[] =>
    order.flatMap((suite) => hooksOf(suite, kind, hookOrder))
  return {
    around: hooks(suites, 'aroundEach'),
    before: hooks(suites, 'beforeEach'),
    after: [...hooks(suites.toReversed(), 'afterEach'), ...hooks(suites, 'asPectAfterEach')],
  }
}

/** One attempt at a test, in Vitest's order. A property finds its `hooks` once, for all its cases. */
export function runTest(
  execution: Execution,
  test: Declared,
  hooks: EachHooks = eachHooksOf(test, execution.settings.hookOrder),
): void {
  const { hookOrder, testTimeout, requireAssertions } = execution.settings
  const { deferred } = execution

  runAround(execution, hooks.around, () => {
    const phase: Phase = { name: 'Test', timeout: test.task.options.timeout ?? testTimeout }
    const fixturesOfAroundEach = deferred.fixture.splice(0)
    const teardowns = runSetUp(execution, hooks.before)
    if (teardowns && execution.call(phase, test.callback)) {
      execution.assertions.checkCount(requireAssertions)
    }
    if (runHooks(execution, hooks.after) && teardowns) runHooks(execution, teardowns)
    unwind(execution, deferred.fixture)
    unwind(execution, deferred.onTestFinished)
    if (execution.failed)
      unwind(execution, hookOrder === 'stack' ? deferred.onTestFailed : deferred.onTestFailed.toReversed())
    deferred.fixture.unshift(...fixturesOfAroundEach)
  })
  unwind(execution, deferred.fixture)
}
