import { give } from './internal/give'
import * as host from './internal/vitest'

/** A matcher of your own, for `expect(value).toSatisfy(matcher)`. */
export abstract class Matcher<T> {
  abstract matches(actual: T): bool

  /** Ends the sentence "expected ... to be". It is called only when the assertion fails. */
  abstract describe(): string
}

/** A value as failure messages print it. */
export function show<T>(value: T): string {
  give(value)
  return host.show()
}

class EqualTo<T> extends Matcher<T> {
  constructor(private expected: T) {
    super()
  }

  matches(actual: T): bool {
    give(actual)
    give(this.expected)
    return host.equals()
  }

  describe(): string {
    return show(this.expected)
  }
}

/** Matches what `toEqual` would accept. */
export function equalTo<T>(expected: T): Matcher<T> {
  return new EqualTo<T>(expected)
}

class Having<T, P> extends Matcher<T> {
  constructor(
    private name: string,
    private read: (whole: T) => P,
    private matcher: Matcher<P>,
  ) {
    super()
  }

  matches(actual: T): bool {
    return this.matcher.matches(this.read(actual))
  }

  describe(): string {
    const type = nameof<T>()
    const article = 'AEIO'.includes(type.charAt(0)) ? 'an' : 'a'
    return `${article} ${type} whose ${this.name} is ${this.matcher.describe()}`
  }
}

/** Matches a part of a value, and names it: "a User whose name is 'Ann'". */
export function having<T, P>(name: string, read: (whole: T) => P, matcher: Matcher<P>): Matcher<T> {
  return new Having<T, P>(name, read, matcher)
}
