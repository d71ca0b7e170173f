// @ts-nocheck: what T offers is known only when asc compiles a call
import { Assertion, Flags } from './assertion'
import { give } from './internal/give'
import { plainInvoker } from './internal/invoker'
import * as host from './internal/vitest'

export class MapEntry<K, V> {
  constructor(
    public key: K,
    public value: V,
  ) {}
}

/** A key with its value, to look for in a `Map` with `toContain` or `toContainEqual`. */
export function entry<K, V>(key: K, value: V): MapEntry<K, V> {
  return new MapEntry<K, V>(key, value)
}

export class Expectation<T> extends Assertion {
  constructor(
    private actual: T,
    flags: Flags,
    label: string | null,
  ) {
    super(flags, label)
  }

  /** Inverts the matcher that follows. */
  get not(): Expectation<T> {
    return new Expectation<T>(this.actual, this.flags ^ Flags.Negated, this.label)
  }

  /** The `length` of a string, array or class of your own, or the size of a map, set or buffer. */
  toHaveLength<U>(length: U): void {
    give(length)
    if (isReference<T>()) {
      const subject = changetype<nonnull<T>>(this.actual)
      if (isDefined(subject.length)) if (changetype<usize>(subject)) give(subject.length)
    }
    this.match('toHaveLength')
  }

  /** Has the substring, or an item or `entry` that `toBe` would accept. */
  toContain<U>(item: U): void {
    this.matchItems('toContain', item)
  }

  /** Has an item or `entry` that `toEqual` would accept. */
  toContainEqual<U>(item: U): void {
    this.matchItems('toContainEqual', item)
  }

  /** Called with no arguments, the subject aborts, traps or overflows the stack, with this message. */
  toThrow<U>(message: U = null): void {
    if (isFunction<T>()) host.attempt(plainInvoker<T>(), changetype<usize>(this.actual))
    this.matchWith('toThrow', message)
  }

  toThrowError<U>(message: U = null): void {
    this.toThrow<U>(message)
  }

  /** Applies a `Matcher` of your own. */
  toSatisfy<M>(matcher: M): void {
    const self = changetype<usize>(this)
    if (!host.verdict(self, matcher.matches(this.actual))) host.reject(self, matcher.describe())
  }

  private matchItems<U>(matcher: string, item: U): void {
    // Only its own `[]` can read a user's array-like, so the runner gets a copy of its items.
    if (isArrayLike<T>() && !isArray<T>() && !isString<T>()) {
      const subject = changetype<nonnull<T>>(this.actual)
      if (changetype<usize>(subject) && !ArrayBuffer.isView(subject)) {
        const items = new Array<valueof<T>>()
        for (let index = 0; index < subject.length; index++) items.push(subject[index])
        give(item)
        this.matchWith(matcher, items)
        return
      }
    }
    this.matchWith(matcher, item)
  }
}

/** Starts an assertion. `message` goes before the matcher's own if it fails. */
export function expect<T>(actual: T, message: string | null = null): Expectation<T> {
  return new Expectation<T>(actual, Flags.None, message)
}

export namespace expect {
  /** A failure is reported, and the test goes on. */
  export function soft<T>(actual: T, message: string | null = null): Expectation<T> {
    return new Expectation<T>(actual, Flags.Soft, message)
  }

  /** The test fails unless it makes exactly this many assertions. */
  export function assertions(count: i32): void {
    host.countAssertions(max(count, 0))
  }

  /** The test fails unless it makes an assertion. */
  export function hasAssertions(): void {
    host.countAssertions(-1)
  }
}
