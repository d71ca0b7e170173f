import { invoker, setUpInvoker } from './internal/invoker'
import * as host from './internal/vitest'

export type HookCallback = () => void

/**
 * Runs once for its suite. Every test of the suite starts from its own copy of the state it left.
 * A function that it returns runs after `afterAll`.
 */
export function beforeAll<F = HookCallback>(callback: F, timeout: i32 = -1): void {
  host.hook('beforeAll', timeout, setUpInvoker<F>(), changetype<usize>(callback))
}

/** Runs once after its suite's tests, on the state that `beforeAll` left. */
export function afterAll(callback: HookCallback, timeout: i32 = -1): void {
  host.hook('afterAll', timeout, invoker<HookCallback>(), changetype<usize>(callback))
}

/**
 * Runs before each test of its suite, in that test's instance. It may take a `TestContext`.
 * A function that it returns runs after `afterEach`.
 */
export function beforeEach<F = HookCallback>(callback: F, timeout: i32 = -1): void {
  host.hook('beforeEach', timeout, setUpInvoker<F>(), changetype<usize>(callback))
}

/** Runs after each test of its suite, whatever its result. It may take a `TestContext`. */
export function afterEach<F = HookCallback>(callback: F, timeout: i32 = -1): void {
  host.hook('afterEach', timeout, invoker<F>(), changetype<usize>(callback))
}

/** Wraps each test with its hooks. `run()` must be called once, and returns even if the test fails. */
export function aroundEach(callback: (run: () => void) => void, timeout: i32 = -1): void {
  const invoke = (target: usize, _attempt: i32): void => {
    changetype<(run: () => void) => void>(target)(() => host.proceed())
  }
  host.hook('aroundEach', timeout, invoke.index, changetype<usize>(callback))
}
