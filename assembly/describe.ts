// @ts-nocheck: a default of null, "not given", is no value of a type parameter to TypeScript
import { SuiteCallback, SuiteRowCallback, register, registerRows } from './internal/register'
import { TestOptions } from './options'

/** Groups tests. They inherit the suite's `TestOptions`, which go before or after the callback. */
export function describe<A = SuiteCallback, B = SuiteCallback>(
  name: string,
  first: A = null,
  second: B = null,
): void {
  register('suite', 'run', name, first, second)
}

export namespace describe {
  /** Lists the suite's tests without running them. */
  export function skip<A = SuiteCallback, B = SuiteCallback>(
    name: string,
    first: A = null,
    second: B = null,
  ): void {
    register('suite', 'skip', name, first, second)
  }

  /** Skips the file's tests that are not marked `only`. */
  export function only<A = SuiteCallback, B = SuiteCallback>(
    name: string,
    first: A = null,
    second: B = null,
  ): void {
    register('suite', 'only', name, first, second)
  }

  /** Each of the suite's tests passes only if it fails. */
  export function fails<A = SuiteCallback, B = SuiteCallback>(
    name: string,
    first: A = null,
    second: B = null,
  ): void {
    register('suite', 'fails', name, first, second)
  }

  /** Lists a suite that is still to be written. */
  export function todo<A = SuiteCallback, B = SuiteCallback>(
    name: string,
    first: A = null,
    second: B = null,
  ): void {
    register('suite', 'todo', name, first, second)
  }

  export function skipIf<A = SuiteCallback, B = SuiteCallback>(
    condition: bool,
    name: string,
    first: A,
    second: B = null,
  ): void {
    register('suite', condition ? 'skip' : 'run', name, first, second)
  }

  export function runIf<A = SuiteCallback, B = SuiteCallback>(
    condition: bool,
    name: string,
    first: A,
    second: B = null,
  ): void {
    register('suite', condition ? 'run' : 'skip', name, first, second)
  }

  /**
   * One suite for each case. Its tests cannot capture the case: store it in a module-level variable.
   * The callback runs once more before each suite's tests, so that they find their own case there.
   */
  export function each<T>(
    cases: T[],
    name: string,
    callback: SuiteRowCallback<T>,
    options: TestOptions | null = null,
  ): void {
    registerRows('suite', 'run', cases, name, callback, options)
  }

  export namespace skip {
    export function each<T>(
      cases: T[],
      name: string,
      callback: SuiteRowCallback<T>,
      options: TestOptions | null = null,
    ): void {
      registerRows('suite', 'skip', cases, name, callback, options)
    }
  }

  export namespace only {
    export function each<T>(
      cases: T[],
      name: string,
      callback: SuiteRowCallback<T>,
      options: TestOptions | null = null,
    ): void {
      registerRows('suite', 'only', cases, name, callback, options)
    }
  }
}
