// The matchers that mean something else in as-pect. The others serve as they are, with as-pect's comparer.
import { areOperatorEqual } from '../values/as-pect-comparer.ts'
import { isSame } from '../values/equality.ts'
import { Reference, Scalar, type Value, isKind, numberOf } from '../values/value.ts'
import { containerMatchers, contains } from './containers.ts'
import type { Expectation, Matcher } from './matcher.ts'
import { ORDERS, distance, scalarMatchers } from './scalars.ts'

const isNaNValue = (value: Value): boolean => value instanceof Scalar && Number.isNaN(value.value)

/** `a == b`, so NaN is not NaN and 0 is -0. */
const isEqualByOperator = ({ instance }: Expectation, a: Value, b: Value): boolean =>
  a instanceof Reference && b instanceof Reference
    ? areOperatorEqual(instance, a, b)
    : !isNaNValue(a) && isSame(a, b, true)

/** `Set#has`, which goes by the hash of a value's bits. */
const isSameKey = (_: Expectation, a: Value, b: Value): boolean => !isNaNValue(a) && isSame(a, b, false)

/** A string is a list of characters. */
function ofItems(matcher: Matcher): Matcher {
  return (it, wanted, ...rest) => {
    const verdict = matcher(it, wanted, ...rest)
    return typeof it.actual === 'string' && (wanted as string).length !== 1
      ? { holds: false, phrase: () => `have ${it.show(wanted)} as one of its characters` }
      : verdict
  }
}

/** `byOperator` is what the class's own operator gave. */
function ordering(name: string, words: string): Matcher {
  return (it, expected, byOperator?: Value) => {
    if (isNaNValue(it.actual) || isNaNValue(expected))
      throw new TypeError(`Cannot order ${it.show(it.actual)} and ${it.show(expected)}`)
    if (byOperator === undefined) return scalarMatchers[name](it, expected)
    return { holds: byOperator === true, phrase: () => `be ${words} ${it.show(expected)}` }
  }
}

/** An empty string is falsy. */
const truthiness =
  (name: string): Matcher =>
  (it) =>
    scalarMatchers[name](it.actual === '' ? { ...it, actual: false } : it)

export const asPectMatchers: Record<string, Matcher> = {
  ...Object.fromEntries(Object.entries(ORDERS).map(([name, { words }]) => [name, ordering(name, words)])),
  toBeTruthy: truthiness('toBeTruthy'),
  toBeFalsy: truthiness('toBeFalsy'),

  toBe: (it, expected) => ({
    holds: isEqualByOperator(it, it.actual, expected),
    phrase: () => `be ${it.show(expected)}`,
    compared: { actual: it.actual, expected },
  }),

  toBeCloseTo(it, expected, digits) {
    const { actual, show } = it
    if (!(actual instanceof Scalar && expected instanceof Scalar))
      return scalarMatchers.toBeCloseTo(it, expected, digits)
    if (![actual, expected].every((each) => Number.isFinite(numberOf(each))))
      throw new TypeError(`toBeCloseTo needs finite numbers, not ${show(actual)} and ${show(expected)}`)
    const exact = distance(actual.value, expected.value)
    const received = actual.type === 'f32' ? Math.fround(exact) : exact
    const allowed = Number(`1e${-numberOf(digits)}`)
    return {
      holds: received < allowed,
      phrase: () =>
        `be close to ${show(expected)}, received difference is ${received}, but expected ${allowed}`,
    }
  },

  toHaveLength: (it, expected, ...own) =>
    containerMatchers.toHaveLength(
      it,
      expected,
      ...own.map((each) => new Scalar('i32', Math.trunc(numberOf(each)))),
    ),

  toContain: ofItems((it, ...operands) =>
    contains('contain', isKind(it.actual, 'set') ? isSameKey : isEqualByOperator)(it, ...operands),
  ),
  toContainEqual: ofItems(containerMatchers.toContainEqual),
}
