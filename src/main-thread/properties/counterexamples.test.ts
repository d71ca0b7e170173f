import { expect, test } from 'vitest'
import { counterexampleFile, formatCounterexamples, parseCounterexamples } from './counterexamples.ts'

const CASES = [
  ['int -5', 'float -0', 'float NaN:0x7fc00001', 'bytes 00ff'],
  ['string é\ud800\n', [['int 1'], []]],
  [],
]

// Projects have committed files like this one. Neither the text nor the name may change.
const VERSION_1 = String.raw`{
  "version": 1,
  "property": "codec > round trip",
  "cases": [
    ["int -5", "float -0", "float NaN:0x7fc00001", "bytes 00ff"],
    ["string \u00e9\ud800\n", [["int 1"],[]]],
    []
  ]
}
`
const PATH = [
  ['codec', 1],
  ['round trip', 1],
]

test('version 1 is written and read', () => {
  expect(formatCounterexamples(PATH, CASES)).toBe(VERSION_1)
  expect(parseCounterexamples(VERSION_1)).toEqual(CASES)
  expect(parseCounterexamples(`\ufeff${VERSION_1.replaceAll('\n', '\r\n')}`)).toEqual(CASES)
})

test('a file is named after its property, and never leaves its folder', () => {
  const fileOf = (path) => counterexampleFile('/a/b.as.test.ts', path).replaceAll('\\', '/')
  expect(fileOf(PATH)).toBe('/a/__counterexamples__/b.as.test.ts/codec-round-trip-bf3fe272.json')
  expect(fileOf([['../..', 1]])).toMatch(/^\/a\/__counterexamples__\/b.as.test.ts\/property-\w{8}\.json$/)
  expect(new Set([[['a', 1]], [['A', 1]], [['a', 2]]].map(fileOf)).size).toBe(3)
})

test.each([
  ['', 'is damaged'],
  ['null', 'no valid "version"'],
  ['<<<<<<< HEAD\n{}', 'is damaged'],
  [VERSION_1.slice(0, -20), 'is damaged'],
  ['{ "version": 1 }', 'no array of "cases"'],
  ['{ "version": 2, "cases": [] }', 'format version 2'],
  ['{ "version": 1, "cases": ["int 1"] }', 'must be an array'],
  ['{ "version": 1, "cases": [[1]] }', '1 is no drawn value'],
  ['{ "version": 1, "cases": [["int 1.5"]] }', 'no drawn value'],
  ['{ "version": 1, "cases": [["bytes abc"]] }', 'no drawn value'],
  ['{ "version": 1, "cases": [[["int 1"]]] }', 'must be an array'],
])('refuses %j', (text, message) => {
  expect(() => parseCounterexamples(text)).toThrow(message)
})
