import { beforeAll, expect, test } from 'vitest'
import { createProject } from './run.ts'

const SOURCES = ['Math.random', 'Mathf.random', 'JSMath.random', 'seed', 'crypto']

let result
beforeAll(async () => {
  result = await createProject({ fixture: 'chance' }).run(['--sequence.seed=1'])
})

/** One list of the sources' numbers for each call of `draw`. */
const drawsIn = ({ logs }) =>
  logs
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split(' '))

test.each([
  'nothing drawn',
  'after top-level code',
  'after beforeAll',
  'after seed()',
  'after vi.seedRandom',
  'after Math.seedRandom',
])('%s, each source gives new numbers in each repeat and retry', (suite) => {
  const earlier = [result.suite(suite), result.file(result.suite(suite).file)].flatMap(drawsIn)
  const [repeats, retries] = ['repeats', 'retries'].map((name) => drawsIn(result.test(`${suite} > ${name}`)))
  const draws = [...earlier, ...repeats, ...retries.slice(1)]
  expect(draws).toHaveLength(/top-level|beforeAll/.test(suite) ? 6 : 5)
  SOURCES.forEach((source, index) =>
    expect(new Set(draws.map((draw) => draw[index])).size, source).toBe(draws.length),
  )
})

// Stored snapshots hold these numbers, which release 0.1 gave.
test.each([
  ['nothing drawn', '0.19233854130166917 0.5080184 0.5883937727194279 1.0 '],
  ['after top-level code', '0.43523757891169759 0.15410805 '],
  ['after beforeAll', '0.43523757891169759 0.15410805 '],
  ['after seed()', '0.19233854130166917 0.5080184 0.5883937727194279 '],
  ['after vi.seedRandom', '0.2585666594213556 0.5080184 0.21884025167673827 42.0 '],
  ['after Math.seedRandom', '0.4993420838837386 0.6707647 0.5883937727194279 1.0 '],
])('%s, a first attempt keeps its numbers', (suite, numbers) => {
  expect(result.test(`${suite} > repeats`).logs.slice(0, numbers.length)).toBe(numbers)
})

test('a test that sets a seed gets that seed’s numbers every time', () => {
  expect(drawsIn(result.test('seeds itself')).map((draw) => draw.slice(0, -1).join(' '))).toEqual(
    Array(4).fill('0.2585666594213556 0.5080184 0.21884025167673827 42.0'),
  )
})

test('repeats find a rare failure, which says how to get it again', () => {
  const { state, errors } = result.test('is rarely wrong')
  expect(state).toBe('failed')
  expect(errors[0].message).toMatch(/seeded with \d{6,}\. Repeat it with --sequence\.seed=1\.$/)
  expect(result.code).toBe(1)
})
