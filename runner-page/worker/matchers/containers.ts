import { isSame } from '../values/equality.ts'
import { Reference, Scalar, type Value, isInternal, isKind, isList, numberOf } from '../values/value.ts'
import { isEqual } from './equality.ts'
import type { Expectation, Matcher } from './matcher.ts'
import { textTest } from './text.ts'

type Same = (expectation: Expectation, a: Value, b: Value) => boolean

const isSameItem: Same = (_, a, b) => isSame(a, b, true)

function some<T>(items: Iterable<T>, test: (item: T) => boolean): boolean {
  for (const item of items) if (test(item)) return true
  return false
}

function hasEntry(it: Expectation, map: Reference, wanted: Value, same: Same): boolean {
  const pair = isInternal(wanted, 'MapEntry')
    ? [it.heap.field(wanted, 'key')!, it.heap.field(wanted, 'value')!]
    : isList(wanted) && [...it.heap.items(wanted)]
  if (!pair || pair.length !== 2) {
    throw new TypeError(`To search a Map, pass entry(key, value) or [key, value], not ${it.show(wanted)}`)
  }
  return some(
    it.heap.entries(map),
    ([key, value]) => isSameItem(it, key, pair[0]) && same(it, value, pair[1]),
  )
}

/** `copied` holds the items of an array-like that only its own methods can read. */
export function contains(words: string, same: Same): Matcher {
  return (it, wanted, copied?: Value) => {
    const container = copied ?? it.actual
    const phrase = (): string => `${words} ${it.show(wanted)}`
    if (typeof container === 'string') {
      if (typeof wanted !== 'string')
        throw new TypeError(`A string can only contain a string, not ${it.show(wanted)}`)
      return { holds: container.includes(wanted), phrase, compared: { actual: container, expected: wanted } }
    }
    if (isKind(container, 'map')) return { holds: hasEntry(it, container, wanted, same), phrase }
    if (!isList(container) && !isKind(container, 'set')) {
      throw new TypeError(`Cannot search ${it.show(container)}: it is no string, array, Set or Map`)
    }
    return { holds: some(it.heap.items(container), (item) => same(it, item, wanted)), phrase }
  }
}

export const containerMatchers: Record<string, Matcher> = {
  toContain: contains('contain', isSameItem),
  toContainEqual: contains('deeply contain', isEqual),

  toHaveLength({ actual, heap, negated, show }, expected, own?: Value) {
    const length =
      own === undefined ? (actual instanceof Reference ? heap.size(actual) : undefined) : numberOf(own)
    if (length === undefined) throw new TypeError(`${show(actual)} has no length`)
    if (!(expected instanceof Scalar))
      throw new TypeError(`toHaveLength takes a number, not ${show(expected)}`)
    return {
      holds: length === numberOf(expected),
      phrase: () => `have a length of ${show(expected)}${negated ? '' : ` but got ${length}`}`,
      compared: { actual: new Scalar('i32', length), expected },
    }
  },

  toMatch(it, wanted) {
    if (typeof it.actual !== 'string')
      throw new TypeError(`toMatch needs a string, not ${it.show(it.actual)}`)
    const { test, printed, isPattern } = textTest(it, wanted)
    const compared = { actual: it.actual, expected: isPattern ? printed : wanted }
    return { holds: test(it.actual), phrase: () => `match ${printed}`, compared }
  },
}
