import fc from 'fast-check'
import { expect, test } from 'vitest'
import { baselineFileName } from './baseline-path.ts'

const text = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 300 }),
  fc.constantFrom('', '..', '../../a', 'C:\\a', 'CON', 'a b', 'A-b', 'a', 'á'),
)
const count = fc.integer({ min: 1, max: 2 })
const names = fc.record({
  test: fc.array(fc.tuple(text, count), { minLength: 1, maxLength: 3 }),
  shot: fc.tuple(fc.option(text), count),
  renderer: fc.option(
    fc.record({ engine: fc.constantFrom('webkit', '../Big Chromium'), platform: fc.constant('linux') }),
    { nil: undefined },
  ),
})

test('a name is one short, plain file name', () => {
  fc.assert(
    fc.property(
      names,
      (name) => void expect(baselineFileName(name)).toMatch(/^[a-z0-9][a-z0-9-]{8,130}\.png$/),
    ),
    { seed: 1, numRuns: 500 },
  )
})

test('different screenshots get different names', () => {
  const distinct = new Map(
    fc
      .sample(names, { seed: 1, numRuns: 3000 })
      .map((name) => [JSON.stringify(name), baselineFileName(name)]),
  )
  expect(new Set(distinct.values()).size).toBe(distinct.size)
})
