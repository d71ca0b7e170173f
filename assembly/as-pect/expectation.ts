// @ts-nocheck: what T offers is known only when asc compiles a call
import { Flags } from '../assertion'
import { Expectation } from '../expect'

/** Expected values take the subject's type, and a trailing string is a label. */
export class AsPectExpectation<T> {
  constructor(
    public actual: T,
    private flags: Flags,
  ) {}

  private labelled(label: string): Expectation<T> {
    return new Expectation<T>(this.actual, this.flags, label)
  }

  get not(): AsPectExpectation<T> {
    return new AsPectExpectation<T>(this.actual, this.flags ^ Flags.Negated)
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

  toBeGreaterThan(expected: T, label: string = ''): void {
    this.labelled(label).toBeGreaterThan<T>(expected)
  }

  toBeGreaterThanOrEqual(expected: T, label: string = ''): void {
    this.labelled(label).toBeGreaterThanOrEqual<T>(expected)
  }

  toBeLessThan(expected: T, label: string = ''): void {
    this.labelled(label).toBeLessThan<T>(expected)
  }

  toBeLessThanOrEqual(expected: T, label: string = ''): void {
    this.labelled(label).toBeLessThanOrEqual<T>(expected)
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
    this.labelled(label).toContain<U>(item)
  }

  toContain<U>(item: U, label: string = ''): void {
    this.labelled(label).toContain<U>(item)
  }

  toIncludeEqual<U>(item: U, label: string = ''): void {
    this.labelled(label).toContainEqual<U>(item)
  }

  toContainEqual<U>(item: U, label: string = ''): void {
    this.labelled(label).toContainEqual<U>(item)
  }

  toMatchSnapshot(name: string | null = null): void {
    this.labelled('').toMatchSnapshot(name)
  }
}

export function expect<T>(actual: T): AsPectExpectation<T> {
  return new AsPectExpectation<T>(actual, Flags.Loose)
}

export function expectFn(callback: () => void): AsPectExpectation<() => void> {
  return expect(callback)
}
