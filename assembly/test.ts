// @ts-nocheck: a default of null, "not given", is no value of a type parameter to TypeScript
import { TestCallback, TestRowCallback, register, registerRows } from './internal/register'
import { TestOptions } from './options'
import { PropertyCallback, registerProperty } from './property/register'

/**
 * Declares a test, which runs in a fresh instance. `TestOptions` go before or after the callback.
 * The callback may take the attempt number, `(attempt: i32)`, or a `(context: TestContext)`.
 */
export function test<A = TestCallback, B = TestCallback>(
  name: string,
  first: A = null,
  second: B = null,
): void {
  register('test', 'run', name, first, second)
}

export namespace test {
  /** Lists the test without running it. */
  export function skip<A = TestCallback, B = TestCallback>(
    name: string,
    first: A = null,
    second: B = null,
  ): void {
    register('test', 'skip', name, first, second)
  }

  /** Skips the file's tests that are not marked `only`. */
  export function only<A = TestCallback, B = TestCallback>(
    name: string,
    first: A = null,
    second: B = null,
  ): void {
    register('test', 'only', name, first, second)
  }

  /** Passes only if the test fails. */
  export function fails<A = TestCallback, B = TestCallback>(
    name: string,
    first: A = null,
    second: B = null,
  ): void {
    register('test', 'fails', name, first, second)
  }

  /** Lists a test that is still to be written. */
  export function todo<A = TestCallback, B = TestCallback>(
    name: string,
    first: A = null,
    second: B = null,
  ): void {
    register('test', 'todo', name, first, second)
  }

  export function skipIf<A = TestCallback, B = TestCallback>(
    condition: bool,
    name: string,
    first: A,
    second: B = null,
  ): void {
    register('test', condition ? 'skip' : 'run', name, first, second)
  }

  export function runIf<A = TestCallback, B = TestCallback>(
    condition: bool,
    name: string,
    first: A,
    second: B = null,
  ): void {
    register('test', condition ? 'run' : 'skip', name, first, second)
  }

  /** One test for each case. In the name, `%s` is the case, `%#` its index and `$field` a field of it. */
  export function each<T>(
    cases: T[],
    name: string,
    callback: TestRowCallback<T>,
    options: TestOptions | null = null,
  ): void {
    registerRows('test', 'run', cases, name, callback, options)
  }

  /** Runs the callback for each of 1,000 cases, whose values it draws from its `Gen`, and shrinks one that fails. */
  export function prop<A = PropertyCallback, B = PropertyCallback>(
    name: string,
    first: A = null,
    second: B = null,
  ): void {
    registerProperty('run', name, first, second)
  }

  export namespace prop {
    export function skip<A = PropertyCallback, B = PropertyCallback>(
      name: string,
      first: A = null,
      second: B = null,
    ): void {
      registerProperty('skip', name, first, second)
    }

    export function only<A = PropertyCallback, B = PropertyCallback>(
      name: string,
      first: A = null,
      second: B = null,
    ): void {
      registerProperty('only', name, first, second)
    }

    export function fails<A = PropertyCallback, B = PropertyCallback>(
      name: string,
      first: A = null,
      second: B = null,
    ): void {
      registerProperty('fails', name, first, second)
    }

    export function todo<A = PropertyCallback, B = PropertyCallback>(
      name: string,
      first: A = null,
      second: B = null,
    ): void {
      registerProperty('todo', name, first, second)
    }

    export function skipIf<A = PropertyCallback, B = PropertyCallback>(
      condition: bool,
      name: string,
      first: A,
      second: B = null,
    ): void {
      registerProperty(condition ? 'skip' : 'run', name, first, second)
    }

    export function runIf<A = PropertyCallback, B = PropertyCallback>(
      condition: bool,
      name: string,
      first: A,
      second: B = null,
    ): void {
      registerProperty(condition ? 'run' : 'skip', name, first, second)
    }
  }

  export namespace skip {
    export function prop<A = PropertyCallback, B = PropertyCallback>(
      name: string,
      first: A = null,
      second: B = null,
    ): void {
      registerProperty('skip', name, first, second)
    }

    export function each<T>(
      cases: T[],
      name: string,
      callback: TestRowCallback<T>,
      options: TestOptions | null = null,
    ): void {
      registerRows('test', 'skip', cases, name, callback, options)
    }
  }

  export namespace only {
    export function prop<A = PropertyCallback, B = PropertyCallback>(
      name: string,
      first: A = null,
      second: B = null,
    ): void {
      registerProperty('only', name, first, second)
    }

    export function each<T>(
      cases: T[],
      name: string,
      callback: TestRowCallback<T>,
      options: TestOptions | null = null,
    ): void {
      registerRows('test', 'only', cases, name, callback, options)
    }
  }

  export namespace fails {
    export function prop<A = PropertyCallback, B = PropertyCallback>(
      name: string,
      first: A = null,
      second: B = null,
    ): void {
      registerProperty('fails', name, first, second)
    }

    export function each<T>(
      cases: T[],
      name: string,
      callback: TestRowCallback<T>,
      options: TestOptions | null = null,
    ): void {
      registerRows('test', 'fails', cases, name, callback, options)
    }
  }
}
