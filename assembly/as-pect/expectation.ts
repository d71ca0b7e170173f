// @ts-nocheck: what T offers is known only when asc compiles a call
import { Flags } from '../assertion'
import { Expectation } from '../expect'
import { give } from '../internal/give'
import * as host from '../internal/vitest'

function known<T>(value: T): nonnull<T> {
  return changetype<nonnull<T>>(value)
}

/** Expected values take the subject's type, and a trailing string is a label. */
export class AsPectExpectation<T> {
  constructor(
    public actual: T,
    private flags: Flags,
  ) {}

  private labelled(label: string): Expectation<T> {
    return new Expectation<T>(this.actual, this.flags, label)
  }

  private match(matcher: string, label: string): void {
    const expectation = this.labelled(label)
    host.match(matcher, changetype<usize>(expectation))
  }

  private areBothThere(expected: T): bool {
    return changetype<usize>(this.actual) != 0 && changetype<usize>(expected) != 0
  }

  private search<U>(item: U, deeply: bool, label: string): void {
    if (deeply) this.labelled(label).toContainEqual<U>(item)
    else this.labelled(label).toContain<U>(item)
  }

  /** A number takes the type of the subject's items, as a literal or an argument would. */
  private searchAsItem<U>(item: U, deeply: bool, label: string): void {
    if (isArrayLike<T>() && !isString<T>() && (isInteger<U>() || isFloat<U>())) {
      const fits = isInteger<valueof<T>>() && isInteger<U>() && sizeof<U>() <= sizeof<valueof<T>>()
      if (fits || isFloat<valueof<T>>()) {
        this.search<valueof<T>>(<valueof<T>>item, deeply, label)
        return
      }
    }
    this.search<U>(item, deeply, label)
  }

  /** It lasts, and a second one does not undo it. */
  get not(): AsPectExpectation<T> {
    this.flags |= Flags.Negated
    return this
  }

  toBe(expected: T, label: string = ''): void {
    this.labelled(label).toBe<T>(expected)
  }

  toStrictEqual(expected: T, label: string = ''): void {
    this.labelled(label).toStrictEqual<T>(expected)
  }

  toBlockEqual(expected: T, label: string = ''): void {
    this.labelled(label).toStrictEqual<T>(expected)
  }

  // The runner orders numbers, and is told what a class's own operator says.
  toBeGreaterThan(expected: T, label: string = ''): void {
    give(expected)
    if (isReference<T>() && isDefined(this.actual > expected))
      if (this.areBothThere(expected)) give(bool(known(this.actual) > known(expected)))
    this.match('toBeGreaterThan', label)
  }

  toBeGreaterThanOrEqual(expected: T, label: string = ''): void {
    give(expected)
    if (isReference<T>() && isDefined(this.actual >= expected))
      if (this.areBothThere(expected)) give(bool(known(this.actual) >= known(expected)))
    this.match('toBeGreaterThanOrEqual', label)
  }

  toBeLessThan(expected: T, label: string = ''): void {
    give(expected)
    if (isReference<T>() && isDefined(this.actual < expected))
      if (this.areBothThere(expected)) give(bool(known(this.actual) < known(expected)))
    this.match('toBeLessThan', label)
  }

  toBeLessThanOrEqual(expected: T, label: string = ''): void {
    give(expected)
    if (isReference<T>() && isDefined(this.actual <= expected))
      if (this.areBothThere(expected)) give(bool(known(this.actual) <= known(expected)))
    this.match('toBeLessThanOrEqual', label)
  }

  toBeCloseTo(expected: T, digits: i32 = 2, label: string = ''): void {
    this.labelled(label).toBeCloseTo<T>(expected, digits)
  }

  toThrow(label: string = ''): void {
    this.labelled(label).toThrow()
  }

  toBeTruthy(label: string = ''): void {
    this.labelled(label).toBeTruthy()
  }

  toBeFalsy(label: string = ''): void {
    this.labelled(label).toBeFalsy()
  }

  toBeNull(label: string = ''): void {
    this.labelled(label).toBeNull()
  }

  toBeNaN(label: string = ''): void {
    this.labelled(label).toBeNaN()
  }

  toBeFinite(label: string = ''): void {
    this.labelled(label).toBeFinite()
  }

  toHaveLength(length: i32, label: string = ''): void {
    this.labelled(label).toHaveLength(length)
  }

  toInclude<U>(item: U, label: string = ''): void {
    // This one compares as `==` does, so an `f32` item is not the `f64` that it was rounded from.
    if (isFloat<U>()) this.search<U>(item, false, label)
    else this.searchAsItem<U>(item, false, label)
  }

  toContain<U>(item: U, label: string = ''): void {
    this.searchAsItem<U>(item, false, label)
  }

  toIncludeEqual<U>(item: U, label: string = ''): void {
    this.searchAsItem<U>(item, true, label)
  }

  toContainEqual<U>(item: U, label: string = ''): void {
    this.searchAsItem<U>(item, true, label)
  }

  toMatchSnapshot(name: string | null = null): void {
    this.labelled('').toMatchSnapshot(name)
  }
}

export function expect<T>(actual: T): AsPectExpectation<T> {
  return new AsPectExpectation<T>(actual, Flags.AsPect)
}

export function expectFn(callback: () => void): AsPectExpectation<() => void> {
  return expect(callback)
}
