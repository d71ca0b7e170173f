import { HookCallback } from './hooks'
import { give } from './internal/give'
import { invoker } from './internal/invoker'
import * as host from './internal/vitest'

/** The running test's values for reporters. */
export class TestMeta {
  set<T>(key: string, value: T): void {
    give(value)
    host.setMeta(key)
  }

  /** A string as it is, any other value as JSON, or null if there is none. */
  get(key: string): string | null {
    return host.getMeta(key)
  }
}

/** The running test. A test, `beforeEach` or `afterEach` may take it as its parameter. */
export class TestContext {
  get name(): string {
    return host.testName()
  }

  /** 0 at first, then 1 for the first retry. */
  get attempt(): i32 {
    return host.attemptNumber()
  }

  /** `chromium`, `firefox`, `webkit` or `node`. */
  get engine(): string {
    return host.engine()
  }

  get meta(): TestMeta {
    return new TestMeta()
  }

  /** Ends the test here and reports it as skipped. */
  skip(note: string | null = null): void {
    host.skip(note)
  }

  /** Adds a note to the test's report. */
  annotate(message: string, type: string = 'notice'): void {
    host.annotate(message, type)
  }

  /** Runs after the test and its `afterEach` hooks, last registered first. */
  onTestFinished<F = HookCallback>(callback: F): void {
    host.defer('onTestFinished', invoker<F>(), changetype<usize>(callback))
  }

  /** Runs after `onTestFinished`, if the test failed. */
  onTestFailed<F = HookCallback>(callback: F): void {
    host.defer('onTestFailed', invoker<F>(), changetype<usize>(callback))
  }
}
