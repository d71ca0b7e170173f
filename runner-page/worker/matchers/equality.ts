import { findDifference, isSame } from '../values/equality.ts'
import { STRING_ID } from '../values/heap.ts'
import { Reference, Scalar, type Value, isKind, isList, numberOf } from '../values/value.ts'
import type { Expectation, Matcher, Verdict } from './matcher.ts'

export const isEqual = ({ comparer }: Expectation, a: Value, b: Value): boolean =>
  !findDifference(comparer, a, b)

function deeplyEqual(
  { comparer }: Expectation,
  actual: Value,
  expected: Value,
  phrase: () => string,
): Verdict {
  const difference = findDifference(comparer, actual, expected)
  return { holds: !difference, phrase, compared: { actual, expected }, difference }
}

/** A field, an item, a map's value, or a container's length or size. */
function property({ heap }: Expectation, owner: Value | undefined, key: string): Value | undefined {
  const index = /^(0|[1-9]\d*)$/.test(key) ? Number(key) : Infinity
  if (typeof owner === 'string') return key === 'length' ? new Scalar('i32', owner.length) : owner[index]
  if (!(owner instanceof Reference)) return undefined
  const field = heap.field(owner, key)
  const size = heap.size(owner)
  if (field !== undefined || size === undefined) return field

  if (isKind(owner, 'map')) {
    for (const [name, value] of heap.entries(owner))
      if (String(name instanceof Scalar ? name.value : name) === key) return value
  }
  if (key === (isList(owner) ? 'length' : isKind(owner, 'buffer') ? 'byteLength' : 'size'))
    return new Scalar('i32', size)
  return isList(owner) && index < size ? heap.item(heap.span(owner), index) : undefined
}

export const equalityMatchers: Record<string, Matcher> = {
  toBe(expectation, expected) {
    const { actual, negated, show } = expectation
    const hint = (): string =>
      !negated && actual instanceof Reference && isEqual(expectation, actual, expected)
        ? '\n\nIf it should pass with deep equality, replace "toBe" with "toEqual"\n'
        : ''
    return {
      holds: isSame(actual, expected, false),
      phrase: () => `be ${show(expected)} // Object.is equality${hint()}`,
      compared: { actual, expected },
    }
  },

  toEqual: (it, expected) => deeplyEqual(it, it.actual, expected, () => `deeply equal ${it.show(expected)}`),
  toStrictEqual: (it, expected) =>
    deeplyEqual(it, it.actual, expected, () => `strictly equal ${it.show(expected)}`),

  toBeOneOf(it, choices) {
    if (!isList(choices) && !isKind(choices, 'set'))
      throw new TypeError(`toBeOneOf takes an array or a set, not ${it.show(choices)}`)
    const holds = [...it.heap.items(choices)].some((choice) => isEqual(it, it.actual, choice))
    return { holds, phrase: () => `be one of ${it.show(choices)}` }
  },

  toBeInstanceOf({ actual, heap }, operand) {
    const id = numberOf(operand)
    const lineage =
      actual instanceof Reference ? actual.layout.lineage : typeof actual === 'string' ? [STRING_ID, 0] : []
    return {
      holds: lineage.includes(id),
      phrase: () => `be an instance of ${heap.layouts.byId.get(id)?.name ?? 'that class'}`,
    }
  },

  toHaveProperty(it, path, ...[expected]: (Value | undefined)[]) {
    const keys = (path as string).split(/[.[\]]+/).filter(Boolean)
    const found = keys.reduce<Value | undefined>((owner, key) => property(it, owner, key), it.actual)
    const phrase = (): string =>
      `have property "${path}"${expected === undefined ? '' : ` with value ${it.show(expected)}`}`
    if (keys.length === 0) throw new TypeError('toHaveProperty takes a path, such as "owner.name"')
    if (it.actual === null) throw new TypeError(`Cannot look for the property "${path}" in null`)
    return found === undefined || expected === undefined
      ? { holds: found !== undefined, phrase }
      : deeplyEqual(it, found, expected, phrase)
  },
}
