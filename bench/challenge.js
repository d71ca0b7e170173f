// The shrinking challenge for fast-check. `e2e/fixtures/properties/challenge.as.test.ts` has the same problems.
import fc from 'fast-check'

const integers = fc.array(fc.integer())
const positives = fc.tuple(fc.integer({ min: 1 }), fc.integer({ min: 1 }))
const sum16 = (items) => (items.reduce((sum, item) => sum + item, 0) << 16) >> 16
const boundedList = fc
  .array(fc.integer({ min: -32768, max: 32767 }), { maxLength: 10 })
  .filter((list) => sum16(list) < 256)

const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 5 },
    fc.integer(),
    fc.tuple(tie('expression'), fc.constantFrom('+', '/'), tie('expression')),
  ),
}))
const showExpression = (node) =>
  Array.isArray(node) ? `(${showExpression(node[0])} ${node[1]} ${showExpression(node[2])})` : `${node}`
const dividesByLiteralZero = (node) =>
  Array.isArray(node) && ((node[1] === '/' && node[2] === 0) || node.some(dividesByLiteralZero))
function evaluate(node) {
  if (!Array.isArray(node)) return BigInt(node)
  return node[1] === '+' ? evaluate(node[0]) + evaluate(node[2]) : evaluate(node[0]) / evaluate(node[2])
}

const heap = (min, depth) =>
  depth === 0
    ? fc.constant(null)
    : fc.option(
        fc
          .integer({ min })
          .chain((key) => fc.tuple(fc.constant(key), heap(key, depth - 1), heap(key, depth - 1))),
        { freq: 2 },
      )
const showHeap = (root) => (root ? `(${root[0]}, ${showHeap(root[1])}, ${showHeap(root[2])})` : 'None')
const merge = (a, b) =>
  !a || !b ? (a ?? b) : a[0] <= b[0] ? [a[0], merge(a[2], b), a[1]] : [b[0], merge(b[2], a), b[1]]
const keysOf = (root) => (root ? [root[0], ...keysOf(root[2]), ...keysOf(root[1])] : [])

/** For each problem: the values, what is wrongly claimed of them, and how to print one. */
export const CHALLENGE = {
  reverse: [integers, (items) => `${items.toReversed()}` === `${items}`],
  bound5: [fc.tuple(...Array(5).fill(boundedList)), (lists) => sum16(lists.flat()) < 5 * 256],
  'large union list': [fc.array(integers), (lists) => new Set(lists.flat()).size < 5],
  calculator: [
    expression.filter((root) => !dividesByLiteralZero(root)),
    (root) => void evaluate(root),
    showExpression,
  ],
  'length list': [
    fc
      .integer({ min: 1, max: 100 })
      .chain((length) => fc.array(fc.nat(1000), { minLength: length, maxLength: length })),
    (items) => Math.max(...items) < 900,
  ],
  'difference must not be zero': [positives, ([a, b]) => a < 10 || a !== b],
  'difference must not be small': [positives, ([a, b]) => a < 10 || a === b || Math.abs(a - b) > 4],
  'difference must not be one': [positives, ([a, b]) => a < 10 || Math.abs(a - b) !== 1],
  'binary heap': [
    heap(0, 5),
    (root) =>
      !root ||
      `${[root[0], ...keysOf(merge(root[1], root[2]))]}` === `${keysOf(root).toSorted((a, b) => a - b)}`,
    showHeap,
  ],
  coupling: [
    fc.array(fc.nat(10)).filter((items) => items.every((item) => item < items.length)),
    (items) => items.every((item, index) => item === index || items[item] !== index),
  ],
  deletion: [
    fc.tuple(integers, fc.nat(10)).filter(([items, index]) => index < items.length),
    ([items, index]) => !items.toSpliced(items.indexOf(items[index]), 1).includes(items[index]),
  ],
  distinct: [integers, (items) => new Set(items).size < 3],
  'nested lists': [
    fc.array(fc.array(fc.integer(), { maxLength: 100 })),
    (lists) => lists.flat().length <= 10,
  ],
}

/** The case that fast-check ends at, or nothing if it finds none. On two problems it would shrink for minutes. */
export function shrinkWithFastCheck([arbitrary, holds, show = JSON.stringify], seed) {
  const { counterexample } = fc.check(fc.property(arbitrary, holds), {
    seed,
    numRuns: 20_000,
    interruptAfterTimeLimit: 250,
  })
  return counterexample && show(counterexample[0])
}
