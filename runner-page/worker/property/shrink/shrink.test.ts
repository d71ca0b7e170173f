import { describe, expect, test } from 'vitest'
import { floatChoice, intChoice, unitsChoice } from '../choices/choice.ts'
import { Inventor } from '../choices/invent.ts'
import { Random } from '../choices/random.ts'
import { Source } from '../choices/source.ts'
import { shrink } from './shrink.ts'

const SEEDS = Number(process.env.SHRINK_SEEDS ?? 2)

function generatorsOf(source) {
  const g = {
    int: (min = -(2 ** 31), max = 2 ** 31 - 1) =>
      Number(source.draw(intChoice(BigInt(min), BigInt(max))).value),
    float: (min = NaN, max = NaN, width = 64) => source.draw(floatChoice(width, min, max)).value,
    bytes: (max = 40) => source.draw(unitsChoice('bytes', max)).value,
    string: () => String.fromCharCode(...source.draw(unitsChoice('string', 40)).value),
    array(item = () => g.int(), max = 20) {
      const items = Array.from({ length: source.openList(max) }, () => (source.nextItem(), item()))
      source.closeList()
      return items
    },
  }
  return g
}

/** The smallest value that `draw` gives for which `fails` holds. */
async function smallest(seed, draw, fails, batchSize = 1) {
  const run = (source) => (fails(draw(generatorsOf(source))) ? source.made : undefined)
  let best
  for (let index = 0; !best && index < 5000; index++)
    best = run(new Source([], new Inventor(new Random(seed, index))))
  expect(best, 'a failing case').toBeDefined()
  const attempt = async (scripts) => scripts.map((script) => run(new Source(script)))
  for await (best of shrink(best, { batchSize, attempt, isOutOfTime: () => false }));
  return draw(generatorsOf(new Source(best)))
}

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0)
const sum16 = (numbers) => (sum(numbers) << 16) >> 16
const pair = (g) => [g.int(1), g.int(1)]
const tree = (g, depth = 4) => (depth > 0 && g.int(0, 1) ? [tree(g, depth - 1), tree(g, depth - 1)] : g.int())

// prettier-ignore
const PROBLEMS = {
  'a threshold': [(g) => g.int(), (n) => n >= 123_456, 123_456],
  'a negative threshold': [(g) => g.int(), (n) => n < -77, -78],
  'a range without 0': [(g) => g.int(-900, -30), () => true, -30],
  'a remainder': [(g) => g.int(0), (n) => n > 100 && n % 8 === 5, 101],
  'scattered values': [(g) => g.float(0, 1e6), (x) => x === 93 || x % 1 > 0.5, 93],
  'a sum': [(g) => [g.int(0, 1000), g.int(0, 1000)], (ns) => sum(ns) > 1500, [501, 1000]],
  'equal integers': [pair, ([a, b]) => a >= 10 && a === b, [10, 10]],
  'integers one apart': [pair, ([a, b]) => a >= 10 && Math.abs(a - b) === 1, [10, 9]],
  'a whole float': [(g) => g.float(), (x) => x > 1000.5, 1001],
  'a fraction': [(g) => g.float(0, 1), (x) => x > 0.25 && x < 1, 0.3],
  'a fraction of 32 bits': [(g) => g.float(0, 1, 32), (x) => x > 0.25 && x < 1, Math.fround(0.3)],
  'an overflow': [(g) => g.float(), (x) => Number.isFinite(x) && x * 2 === Infinity, 9e307],
  'NaN': [(g) => g.float(), Number.isNaN, NaN],
  '-0': [(g) => g.float(), (x) => Object.is(x, -0), -0],
  'a length': [(g) => g.string(), (text) => text.length > 2, 'aaa'],
  'a lone surrogate': [(g) => g.string(), (text) => !text.isWellFormed(), '\ud800'],
  'equal strings': [(g) => [g.string(), g.string()], ([a, b]) => a.length > 1 && a === b, ['aa', 'aa']],
  'a run of bytes': [(g) => g.bytes(), (bytes) => bytes.some((b, i) => b > 9 && b === bytes[i + 1]), [10, 10]],
  'an unsorted list': [(g) => g.array(), (ns) => ns.some((n, i) => n > ns[i + 1]), [0, -1]],
  'a counted loop': [(g) => Array.from({ length: g.int(1, 30) }, () => g.int(0, 1000)), (ns) => Math.max(...ns) >= 900, [900]],
  'nested lists': [(g) => g.array(() => g.array()), (lists) => new Set(lists.flat()).size > 4, [[0, 1, -1, 2, -2]]],
  'indices': [(g) => g.array(() => g.int(0, 10)), (ns) => ns.every((n) => n < ns.length) && ns.some((n, i) => n !== i && ns[n] === i), [1, 0]],
  'sums that overflow': [
    (g) => [0, 1, 2].map(() => g.array(() => g.int(-32768, 32767), 10)),
    (lists) => lists.every((list) => sum16(list) < 256) && sum16(lists.flat()) >= 768,
    [[], [-1], [-32768]],
  ],
  'many draws': [(g) => Array.from({ length: 60 }, () => g.int(0, 100)), (ns) => sum(ns) >= 150, [...Array(58).fill(0), 50, 100]],
  'a tree': [tree, (root) => [root].flat(9).filter((leaf) => leaf > 5).length > 1, [6, 6]],
}

describe('shrinking reaches the smallest case', () => {
  test.each(Object.entries(PROBLEMS))('of %s', async (_, [draw, fails, expected]) => {
    for (let seed = 0; seed < SEEDS; seed++) expect(await smallest(seed, draw, fails)).toEqual(expected)
  })

  test('in batches too', async () => {
    const [draw, fails, expected] = PROBLEMS['an unsorted list']
    expect(await smallest(0, draw, fails, 64)).toEqual(expected)
  })
})

test('shrinking stops when time is up', async () => {
  const source = new Source([], new Inventor(new Random(1, 1)))
  for (let left = 50; left > 0; left--) generatorsOf(source).int()
  let attempts = 0
  const attempt = async () => (attempts++, [undefined])
  for await (const _ of shrink(source.made, { batchSize: 1, attempt, isOutOfTime: () => attempts >= 5 }));
  expect(attempts).toBe(5)
})
