// @ts-nocheck: a default of null, "not given", is no value of a type parameter to TypeScript
import { give } from './internal/give'
import * as host from './internal/vitest'
import { ScreenshotOptions } from './screenshot'

export const enum Flags {
  None = 0,
  Negated = 1,
  Soft = 2,
  /** The matchers have as-pect's meanings. */
  AsPect = 4,
}

/**
 * The matchers that need not know the subject's type, so that they are compiled once for all types.
 * The runner does the comparing and printing, from the class layouts.
 */
export abstract class Assertion {
  constructor(
    protected flags: Flags,
    protected label: string | null,
  ) {}

  protected match(matcher: string): void {
    host.match(matcher, changetype<usize>(this))
  }

  protected matchWith<U>(matcher: string, operand: U): void {
    give(operand)
    this.match(matcher)
  }

  /** Numbers and strings by value, like `Object.is`; everything else by reference. */
  toBe<U>(expected: U): void {
    this.matchWith('toBe', expected)
  }

  /** Deep equality. A class's own `==` or `equals` method decides if it has one. */
  toEqual<U>(expected: U): void {
    this.matchWith('toEqual', expected)
  }

  /** The same as `toEqual`, which already tells classes apart. */
  toStrictEqual<U>(expected: U): void {
    this.matchWith('toStrictEqual', expected)
  }

  /** Within half a unit of the last of `digits` decimal places. */
  toBeCloseTo<U>(expected: U, digits: i32 = 2): void {
    give(expected)
    this.matchWith('toBeCloseTo', digits)
  }

  toBeGreaterThan<U>(expected: U): void {
    this.matchWith('toBeGreaterThan', expected)
  }

  toBeGreaterThanOrEqual<U>(expected: U): void {
    this.matchWith('toBeGreaterThanOrEqual', expected)
  }

  toBeLessThan<U>(expected: U): void {
    this.matchWith('toBeLessThan', expected)
  }

  toBeLessThanOrEqual<U>(expected: U): void {
    this.matchWith('toBeLessThanOrEqual', expected)
  }

  /** Anything but 0, NaN, false and null. An empty string is truthy, as in AssemblyScript's `if`. */
  toBeTruthy(): void {
    this.match('toBeTruthy')
  }

  toBeFalsy(): void {
    this.match('toBeFalsy')
  }

  /** @deprecated Use `toBeFalsy`. */
  toBeFalsey(): void {
    this.match('toBeFalsy')
  }

  toBeNull(): void {
    this.match('toBeNull')
  }

  /** The subject's type can hold null, whatever its value is. */
  toBeNullable(): void {
    this.match('toBeNullable')
  }

  toBeNaN(): void {
    this.match('toBeNaN')
  }

  toBeFinite(): void {
    this.match('toBeFinite')
  }

  /** Deeply equal to one of the choices. */
  toBeOneOf<U>(choices: U): void {
    this.matchWith('toBeOneOf', choices)
  }

  toBeInstanceOf<C>(): void {
    this.matchWith('toBeInstanceOf', idof<C>())
  }

  /** Has the field, element or key at `path`, such as `owner.pets[0].name`, with `value` if given. */
  toHaveProperty<U>(path: string, value: U = null): void {
    give(path)
    this.matchWith('toHaveProperty', value)
  }

  /** Contains the text, or matches a regular expression literal, which the engine's JavaScript runs. */
  toMatch<U>(textOrPattern: U): void {
    this.matchWith('toMatch', textOrPattern)
  }

  toHaveBeenCalled(): void {
    this.match('toHaveBeenCalled')
  }

  toHaveBeenCalledTimes(count: i32): void {
    this.matchWith('toHaveBeenCalledTimes', count)
  }

  /** Some call of the spied function had deeply equal arguments. */
  // prettier-ignore
  toHaveBeenCalledWith<A, B, C, D, E, F, G, H>(
    a: A = null, b: B = null, c: C = null, d: D = null,
    e: E = null, f: F = null, g: G = null, h: H = null,
  ): void {
    give(a); give(b); give(c); give(d); give(e); give(f); give(g); give(h)
    this.match('toHaveBeenCalledWith')
  }

  /** Every engine of the run produced this same value, bit for bit. */
  toMatchAcrossEngines(label: string | null = null): void {
    this.matchWith('toMatchAcrossEngines', label)
  }

  toMatchSnapshot(hint: string | null = null): void {
    give(hint)
    host.store('toMatchSnapshot', changetype<usize>(this))
  }

  /** Vitest writes the snapshot into the call. */
  toMatchInlineSnapshot(snapshot: string | null = null): void {
    give(snapshot)
    host.store('toMatchInlineSnapshot', changetype<usize>(this))
  }

  /** For `pixels(...)`, `canvas()` and `markup(...)`. */
  toMatchScreenshot(name: string | null = null, options: ScreenshotOptions | null = null): void {
    give(name)
    give(options)
    host.store('toMatchScreenshot', changetype<usize>(this))
  }
}
