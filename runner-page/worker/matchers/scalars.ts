import { Reference, Scalar, type Value, Vector, isNull, numberOf } from '../values/value.ts'
import type { Matcher } from './matcher.ts'

type Ordered = number | bigint | string

function isTruthy(value: Value): boolean {
  if (value instanceof Scalar) return Boolean(value.value)
  if (value instanceof Vector) return value.bits !== 0n
  return value instanceof Reference || typeof value === 'string' || value === true
}

const numeric = (value: Value): number | bigint | undefined =>
  value instanceof Scalar ? value.value : typeof value === 'boolean' ? Number(value) : undefined

interface Order {
  words: string
  compare(a: Ordered, b: Ordered): boolean
}

export const ORDERS: Record<string, Order> = {
  toBeGreaterThan: { words: 'greater than', compare: (a, b) => a > b },
  toBeGreaterThanOrEqual: { words: 'greater than or equal to', compare: (a, b) => a >= b },
  toBeLessThan: { words: 'less than', compare: (a, b) => a < b },
  toBeLessThanOrEqual: { words: 'less than or equal to', compare: (a, b) => a <= b },
}

function comparison({ words, compare }: Order): Matcher {
  return ({ actual, show }, expected) => {
    const areStrings = typeof actual === 'string' && typeof expected === 'string'
    const [a, b] = areStrings ? [actual, expected] : [numeric(actual), numeric(expected)]
    if (a === undefined || b === undefined) {
      throw new TypeError(
        `Cannot order ${show(actual)} and ${show(expected)}: they must be two numbers or two strings`,
      )
    }
    return { holds: compare(a, b), phrase: () => `be ${words} ${show(expected)}` }
  }
}

/** Exact for integers of any size. */
export function distance(a: number | bigint, b: number | bigint): number {
  const areWhole = [a, b].every((each) => typeof each === 'bigint' || Number.isInteger(each))
  return a === b ? 0 : Math.abs(areWhole ? Number(BigInt(a) - BigInt(b)) : Number(a) - Number(b))
}

const predicate =
  (words: string, test: (value: Value) => boolean): Matcher =>
  ({ actual }) => ({ holds: test(actual), phrase: () => `be ${words}` })

export const scalarMatchers: Record<string, Matcher> = {
  ...Object.fromEntries(Object.entries(ORDERS).map(([name, order]) => [name, comparison(order)])),

  toBeTruthy: predicate('truthy', isTruthy),
  toBeFalsy: predicate('falsy', (value) => !isTruthy(value)),
  toBeNull: predicate('null', isNull),
  toBeNaN: predicate('NaN', (value) => value instanceof Scalar && Number.isNaN(value.value)),
  toBeFinite: predicate('finite', (value) => value instanceof Scalar && Number.isFinite(numberOf(value))),
  toBeNullable: ({ isNullable }) => ({ holds: isNullable, phrase: () => 'have a nullable type' }),

  toBeCloseTo({ actual, show }, expected, digits) {
    if (actual instanceof Vector || expected instanceof Vector) {
      throw new TypeError('toBeCloseTo cannot tell the lane type of a v128. Compare its lanes one by one')
    }
    const [a, b] = [numeric(actual), numeric(expected)]
    const closeTo = (): string => `be close to ${show(expected)}`
    if (typeof actual === 'string' && typeof expected === 'string')
      return { holds: actual === expected, phrase: closeTo }
    if (a === undefined || b === undefined)
      throw new TypeError(`toBeCloseTo needs two numbers, not ${show(actual)} and ${show(expected)}`)
    // Parsed, as engines round `10 ** -n` differently.
    const [received, allowed] = [distance(a, b), Number(`5e${-numberOf(digits) - 1}`)]
    return {
      holds: received < allowed,
      phrase: () => `${closeTo()}, received difference is ${received}, but expected ${allowed}`,
    }
  },
}
