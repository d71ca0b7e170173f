import { isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { createAsPectComparer } from './as-pect-comparer.ts'
import { createComparer } from './comparer.ts'
import { diffOf } from './diff.ts'
import { findDifference, isSame } from './equality.ts'
import { TestMemory } from './fixtures/memory.ts'
import { Reference, Scalar, numberOf } from './value.ts'

const memory = new TestMemory()
const { heap } = memory
const Link = memory.define('Link', { value: 'f64', next: 'self' })
const SubLink = memory.extend('SubLink', Link)
const link = (value, next = null) => memory.object(Link, value, next)

const isEqual = (a, b) => !findDifference(createComparer(memory), a, b)
const isEqualInAsPect = (a, b) => !findDifference(createAsPectComparer(memory), a, b)

function keyed(name, isOperator) {
  const base = memory.define(name, { id: 'i32', note: memory.text })
  const sub = memory.extend(`Sub${name}`, base)
  const idOf = (each) => numberOf(heap.field(each, 'id'))
  // An id of 0 equals nothing, like NaN.
  memory.addEquality([base, sub], isOperator, (a, b) => idOf(a) === idOf(b) && idOf(a) !== 0)
  return [base, sub].map(
    (layout) =>
      (id, note = '') =>
        memory.object(layout, id, note),
  )
}
const [withOperator, subWithOperator] = keyed('Operator', true)
const [withMethod] = keyed('Method', false)

test.each([
  [['i32', 1], ['f64', 1], true],
  [['u64', 2n ** 53n + 1n], ['f64', 2 ** 53], false],
  [['u64', 2n ** 64n - 1n], ['i64', -1n], false],
  [['f32', Math.fround(0.1)], ['f64', 0.1], false],
  [['f32', NaN], ['f64', NaN], true],
  [['i64', 0n], ['f64', -0], false],
])('numbers are compared by exact value: %s and %s', (a, b, same) => {
  expect(isSame(new Scalar(...a), new Scalar(...b), false)).toBe(same)
})

describe('deep equality', () => {
  test('agrees with Node’s on lists of maps of lists', () => {
    const numbers = fc.array(fc.constantFrom(0, -0, NaN), { maxLength: 1 })
    const entries = fc.uniqueArray(fc.tuple(fc.constantFrom('a', 'b'), numbers), {
      selector: ([key]) => key,
      maxLength: 2,
    })
    const values = fc.array(entries, { maxLength: 2 })
    const any = memory.typeOf(heap.layouts.all[0])
    const lower = (maps) =>
      memory.list(
        any,
        maps.map((map) =>
          memory.table(
            [memory.text, any],
            map.map(([key, list]) => [key, memory.list('f64', list)]),
          ),
        ),
      )
    const lift = (maps) => maps.map((map) => new Map(map))

    const pairs = fc.sample(fc.tuple(values, values), { seed: 1, numRuns: 300 })
    const reordered = pairs.map(([a]) => [a, a.map((map) => map.toReversed())])
    for (const [a, b] of [...pairs, ...reordered])
      expect(isEqual(lower(a), lower(b)), fc.stringify([a, b])).toBe(isDeepStrictEqual(lift(a), lift(b)))
  })

  test('compares the items of lists of different types, and their lengths', () => {
    expect(isEqual(memory.list('u8', [1, 255]), memory.list('f64', [1, 255]))).toBe(true)
    expect(isEqual(memory.list('u8', [255]), memory.list('i8', [-1]))).toBe(false)
    expect(isEqual(memory.list('u8', [1]), memory.list('u8', [1, 0]))).toBe(false)
  })

  test('uses each entry of a set once, and skips deleted ones', () => {
    const set = (...values) =>
      memory.table(
        [memory.typeOf(Link)],
        values.map((value) => (value === null ? null : [link(value)])),
      )
    expect(isEqual(set(1, 1, 2), set(2, null, 1, 1))).toBe(true)
    expect(isEqual(set(1, 1, 2), set(1, 2, 2))).toBe(false)
  })

  test('tells a class from its subclass', () => {
    expect(isEqual(link(1), memory.object(SubLink, 1))).toBe(false)
  })

  test('follows cycles of different lengths', () => {
    function ring(...values) {
      const links = values.map((value) => link(value))
      links.forEach((each, index) => memory.set(each, 'next', links[(index + 1) % links.length]))
      return links[0]
    }
    expect(isEqual(ring(1), ring(1, 1))).toBe(true)
    expect(isEqual(ring(1), ring(1, 1, 2))).toBe(false)
  })

  test('finds the way to a difference deeper than the stack', () => {
    const [actual, expected] = [1, 2].map((last) =>
      Array(20_000)
        .fill(0)
        .reduce((next) => link(0, next), link(last)),
    )
    const difference = findDifference(createComparer(memory), actual, expected)
    expect(diffOf(heap, { actual, expected }, difference).note).toContain('at (.next × 20000).value')
  })

  test('lets own equality decide, for every class that it takes', () => {
    expect(isEqual(withOperator(1, 'a'), subWithOperator(1, 'b'))).toBe(true)
    expect(isEqual(withMethod(1, 'a'), withMethod(1, 'b'))).toBe(true)
    expect(isEqual(withOperator(0), withOperator(0))).toBe(false)
    expect(isEqual(withOperator(1), withMethod(1))).toBe(false)
  })
})

describe('as-pect’s equality', () => {
  test('takes a yes from ==, and otherwise looks at the fields', () => {
    expect(isEqualInAsPect(withOperator(1, 'a'), withOperator(1, 'b'))).toBe(true)
    expect(isEqualInAsPect(withOperator(0, 'a'), withOperator(0, 'a'))).toBe(true)
    expect(isEqualInAsPect(withOperator(0, 'a'), withOperator(0, 'b'))).toBe(false)
    expect(isEqualInAsPect(withMethod(1, 'a'), withMethod(1, 'b'))).toBe(false)
  })

  test('uses only the == of the declared type', () => {
    const { layout, address } = withOperator(1, 'a')
    expect(isEqualInAsPect(new Reference(layout, address, heap.layouts.all[0]), withOperator(1, 'b'))).toBe(
      false,
    )
  })

  test('lets the expected object be of a subclass, and 0 be -0', () => {
    expect(isEqualInAsPect(link(0), memory.object(SubLink, -0))).toBe(true)
    expect(isEqualInAsPect(memory.object(SubLink, 0), link(0))).toBe(false)
  })

  test('compares getters, even one that makes its own class', () => {
    const Mirror = memory.define('Mirror')
    memory.addAccessor(Mirror, 'image', memory.typeOf(Mirror), () => memory.object(Mirror).address)
    expect(isEqualInAsPect(memory.object(Mirror), memory.object(Mirror))).toBe(true)
    memory.addAccessor(Mirror, 'place', 'usize', ({ address }) => address)
    expect(isEqualInAsPect(memory.object(Mirror), memory.object(Mirror))).toBe(false)
  })

  test('compares a class with [] and a length by its items alone', () => {
    const Range = memory.define('Range', { length: 'i32', step: 'i32' })
    memory.addAccessor(Range, '[]', 'u8', (self, index) => index * numberOf(heap.field(self, 'step')))
    const range = (length, step) => memory.object(Range, length, step)
    expect(isEqualInAsPect(range(2, 1), range(2, 257))).toBe(true)
    expect(isEqualInAsPect(range(2, 1), range(2, 2))).toBe(false)
    expect(isEqualInAsPect(range(2, 1), range(3, 1))).toBe(false)
  })
})
