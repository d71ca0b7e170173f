import { expect, test } from 'vitest'
import { Mutator } from '../fuzz/mutate.ts'
import { flatten, floatChoice, intChoice, unitsChoice } from './choice.ts'
import { bitsOf } from './floats.ts'
import { Inventor } from './invent.ts'
import { Random } from './random.ts'
import { Source } from './source.ts'
import { fromStored, toStored } from './text.ts'

const SEEDS = Array.from({ length: 200 }, (_, seed) => seed)

function drawAll(source) {
  source.draw(intChoice(-(2n ** 63n), 2n ** 63n - 1n))
  source.draw(intChoice(2n ** 64n - 100n, 2n ** 64n - 1n))
  source.draw(floatChoice(32, NaN, NaN))
  source.draw(floatChoice(64, -Infinity, -1e-320))
  source.draw(unitsChoice('string', 5))
  for (let left = source.openList(3); left > 0; left--) {
    source.nextItem()
    source.draw(unitsChoice('bytes', 9))
    source.draw(floatChoice(64, NaN, NaN))
  }
  source.closeList()
  return source.made
}

const invent = (seed, script = []) => drawAll(new Source(script, new Inventor(new Random(seed, 0))))

function isValid({ kind, value, min, max, width }) {
  if (kind === 'int') return value >= min && value <= max
  if (kind === 'float')
    return (
      Number.isNaN(min) || (value >= min && value <= max && (width === 64 || Math.fround(value) === value))
    )
  const limit = { bytes: 0xff, string: 0xffff }[kind]
  return (
    value.length <= max &&
    (!limit || value.every((unit) => Number.isInteger(unit) && unit >= 0 && unit <= limit))
  )
}

test('a case that has been through JSON draws the same again', () => {
  for (const seed of SEEDS) {
    const made = invent(seed)
    const stored = JSON.parse(JSON.stringify(toStored(made)))
    expect(drawAll(new Source(fromStored(stored)))).toEqual(made)
  }
})

test('stored values of version 1 keep their meaning', () => {
  const stored = [
    'int -5',
    'int 18446744073709551615',
    'float NaN:0xffc00001',
    'float -5e-300',
    'string a \ud800',
    [['bytes 00ff', 'float -0']],
  ]
  const values = flatten(drawAll(new Source(fromStored(stored))))
  expect(bitsOf(values[2])).toBe(0xffc00001n)
  expect(values.map(({ kind, value }) => (kind === 'list' ? value.length : value))).toEqual([
    -5n,
    2n ** 64n - 1n,
    NaN,
    -5e-300,
    [0x61, 0x20, 0xd800],
    1,
    [0, 0xff],
    -0,
  ])
})

test('whatever a mutation makes of a case, the draws keep to their bounds', () => {
  const mutator = new Mutator(new Random(1, 1), ['word', '€'])
  const hints = [
    [0n, -70_000n],
    [2n, 2n ** 40n],
    [1n, 7n],
  ]
  let choices = invent(0)
  const seen = new Set()
  for (const seed of SEEDS) {
    choices = invent(seed, mutator.mutate({ choices, hints }, invent(seed)))
    expect([...flatten(choices), ...flatten(invent(seed))].filter((choice) => !isValid(choice))).toEqual([])
    seen.add(JSON.stringify(toStored(choices)))
  }
  expect(seen.size).toBeGreaterThan(SEEDS.length / 2)
})
