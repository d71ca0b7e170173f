import { give } from './internal/give'
import * as host from './internal/vitest'

/** Records the calls of a function. Pass it, or the function itself, to `expect`. */
export class Spy<F> {
  constructor(private target: F) {}

  /** Calls go to `implementation` instead. That of a method gets the instance as `this`, or as an extra first parameter. */
  mockImplementation(implementation: F): Spy<F> {
    return this.mockWith<F>(implementation)
  }

  /** Calls return `value` at once. */
  // @ts-ignore: F is a function
  mockReturnValue(value: returnof<F>): Spy<F> {
    give(this.target)
    give(value)
    host.spy('mockReturnValue')
    return this
  }

  /** Calls reach the function again, unrecorded, and the recorded ones are forgotten. */
  mockRestore(): void {
    give(this.target)
    host.spy('mockRestore')
  }

  /** The compiler comes straight here with a mock that takes the instance as its first parameter. */
  private mockWith<M>(implementation: M): Spy<F> {
    give(this.target)
    give(implementation)
    // @ts-ignore: M is a function
    give(lengthof<M>())
    host.spy('mockImplementation')
    return this
  }
}

export namespace vi {
  /** Intercepts every call of a function, a host import or a method (on any instance), until the test ends. */
  export function spyOn<F>(target: F): Spy<F> {
    if (!isFunction<F>()) ERROR('vi.spyOn takes a function, such as vi.spyOn(add).')
    give(target)
    host.spy('spyOn')
    return new Spy<F>(target)
  }

  /** Stops `Date.now()` at a `Date`, or at milliseconds since 1970, until the test ends. */
  export function setSystemTime<T>(time: T): void {
    // @ts-ignore: only one branch is compiled
    if (time instanceof Date) host.setSystemTime(f64(time.getTime()))
    // @ts-ignore: only one branch is compiled
    else host.setSystemTime(f64(time))
  }

  /** Lets `Date.now()` run again. */
  export function useRealTimers(): void {
    host.setSystemTime(NaN)
  }

  /** Makes `Math.random()` give the numbers it gives under `--sequence.seed=<seed>`. */
  export function seedRandom(seed: f64): void {
    host.setSeed(seed)
    NativeMath.seedRandom(reinterpret<i64>(seed))
  }
}
