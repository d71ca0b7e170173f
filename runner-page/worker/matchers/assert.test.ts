import { describe, expect, test } from 'vitest'
import { PATTERN_MARK } from '../../../protocol.ts'
import { TestMemory } from '../values/fixtures/memory.ts'
import { Reference, Scalar } from '../values/value.ts'
import { Assertions, Flags } from './assert.ts'

const memory = new TestMemory()
const Pet = memory.define('Pet', { name: memory.text, friend: 'self' })
const rex = memory.object(Pet, 'Rex', memory.object(Pet, 'Tom'))
const callback = memory.object(memory.define('Function', {}, { kind: 'function' }))
const numbers = (...items) => memory.list('f64', items)
const ages = memory.table([memory.text, 'i32'], [['Rex', 3]])
const pattern = (source) => `${PATTERN_MARK}/${source}`

const valueOf = (given) =>
  typeof given === 'number'
    ? new Scalar('f64', given)
    : typeof given === 'bigint'
      ? new Scalar('u64', given)
      : given

function typeOf(value) {
  if (value instanceof Reference) return memory.typeOf(value.layout)
  return { number: 'f64', bigint: 'u64', boolean: 'bool' }[typeof value] ?? memory.text
}

function start(overrides = {}) {
  const host = {
    instance: memory,
    spies: {
      find: (subject) =>
        subject.address === callback.address ? { name: 'feed', calls: [[rex]] } : undefined,
    },
    outcome: { checks: [], failures: [] },
    isDeclaring: false,
    requireTest() {},
    stack: () => [],
    fail: (error) => host.outcome.failures.push(error),
    ...overrides,
  }
  const assertions = new Assertions(host)
  function assert(flags, subject, name, operands = [], label = null) {
    const layout = memory.define('Expectation', { flags: 'i32', label: memory.text, actual: typeOf(subject) })
    assertions.match(name, memory.object(layout, flags, label, subject).address, operands.map(valueOf))
  }
  return { assertions, assert, outcome: host.outcome }
}

/** The failures of the plain and of the negated matcher. */
function failuresOf(flags, subject, name, operands, thrown = null) {
  return [Flags.None, Flags.Negated].map((negation) => {
    const { assertions, assert } = start()
    assertions.thrown = thrown
    try {
      assert(flags | negation, subject, name, operands)
      return undefined
    } catch (error) {
      return error
    }
  })
}

/** Exactly one of the two fails, with a message that says which; a refusal fails both. */
function expectFailure([plain, negated], message) {
  const isRefusal = !message.startsWith('expected')
  const isNegated = message.includes(' to not ')
  expect([Boolean(plain), Boolean(negated)]).toEqual([!isNegated, isNegated || isRefusal])
  expect((plain ?? negated).message).toContain(message)
}

// prettier-ignore
test.each([
  ['toBe', callback, [callback], 'expected [Function] to not be [Function]'],
  ['toBe', numbers(1), [numbers(1)], 'expected [ 1 ] to be [ 1 ] // Object.is equality\n\nIf it should pass with deep equality'],
  ['toBe', -0, [0], 'expected -0 to be 0'],
  ['toEqual', numbers(NaN), [numbers(NaN)], 'expected [ NaN ] to not deeply equal [ NaN ]'],
  ['toBeCloseTo', 1.004, [1, 2], 'expected 1.004 to not be close to 1'],
  ['toBeCloseTo', 1.5, [1, 0], 'expected 1.5 to be close to 1, received difference is 0.5, but expected 0.5'],
  ['toBeCloseTo', 2n ** 63n, [2n ** 63n + 1n, 2], 'expected 9223372036854775808 to be close to 9223372036854775809'],
  ['toBeCloseTo', numbers(1), [numbers(1), 2], 'toBeCloseTo needs two numbers, not [ 1 ] and [ 1 ]'],
  ['toBeGreaterThan', 2n ** 53n + 1n, [2 ** 53], 'expected 9007199254740993 to not be greater than 9007199254740992'],
  ['toBeLessThanOrEqual', NaN, [1], 'expected NaN to be less than or equal to 1'],
  ['toBeLessThan', '1', [2], "Cannot order '1' and 2"],
  ['toBeTruthy', '', [], "expected '' to not be truthy"],
  ['toBeNull', 0, [], 'expected 0 to be null'],
  ['toBeFinite', Infinity, [], 'expected Infinity to be finite'],
  ['toBeOneOf', 1, [numbers()], 'expected 1 to be one of []'],
  ['toBeOneOf', 1, [1], 'toBeOneOf takes an array or a set, not 1'],
  ['toBeInstanceOf', 'Rex', [Pet.id], "expected 'Rex' to be an instance of Pet"],
  ['toHaveLength', numbers(1), [1.001], 'expected [ 1 ] to have a length of 1.001 but got 1'],
  ['toHaveLength', 1, [1], '1 has no length'],
  ['toHaveProperty', memory.list(memory.typeOf(Pet), [rex]), ['[0].friend.name[0]', 'T'], "expected [ Pet{ name: 'Rex', friend: [Pet] } ] to not have property"],
  ['toHaveProperty', numbers(1), ['1'], 'expected [ 1 ] to have property "1"'],
  ['toHaveProperty', null, ['name'], 'Cannot look for the property "name" in null'],
  ['toContain', numbers(-0), [0], 'expected [ -0 ] to not contain 0'],
  ['toContain', ages, [numbers(3)], 'To search a Map, pass entry(key, value) or [key, value], not [ 3 ]'],
  ['toContain', '1', [1], 'A string can only contain a string, not 1'],
  ['toMatch', 'abc', ['.'], "expected 'abc' to match '.'"],
  ['toMatch', 'abc', [pattern('^.b')], "expected 'abc' to not match /^.b/"],
  ['toThrow', callback, [], 'expected [Function] to throw an error'],
  ['toThrow', callback, [1], 'Expected a string or a regular expression, not 1'],
  ['toThrow', 1, [], 'toThrow needs a function'],
  ['toHaveBeenCalledTimes', callback, [2], 'expected "feed" to be called 2 times, but got 1 times'],
  ['toHaveBeenCalledWith', callback, [], 'expected "feed" to be called with arguments'],
  ['toHaveBeenCalled', rex, [], 'is not a spy'],
])('%s, case %#', (name, subject, operands, message) => {
  expectFailure(failuresOf(Flags.None, subject, name, operands), message)
})

test.each([
  ['boom', 'oo', "expected [Function] to not throw error including 'oo' but got 'boom'"],
  ['boom', '', "expected [Function] to throw error matching '' but got 'boom'"],
  ['', '', "expected [Function] to not throw error matching ''"],
])('toThrow, for the message "%s" and the text "%s"', (thrown, wanted, message) => {
  expectFailure(failuresOf(Flags.None, callback, 'toThrow', [wanted], { message: thrown }), message)
})

// prettier-ignore
test.each([
  ['toBe', NaN, [NaN], 'expected NaN to be NaN'],
  ['toBe', -0, [0], 'expected -0 to not be 0'],
  ['toBeFalsy', '', [], "expected '' to not be falsy"],
  ['toBeCloseTo', 1.007, [1, 2], 'expected 1.007 to not be close to 1'],
  ['toBeCloseTo', Infinity, [Infinity, 2], 'toBeCloseTo needs finite numbers'],
  ['toBeLessThan', NaN, [1], 'Cannot order NaN and 1'],
  ['toBeLessThan', callback, [callback, false], 'expected [Function] to be less than [Function]'],
  ['toContain', numbers(NaN), [NaN], 'expected [ NaN ] to contain NaN'],
  ['toContain', 'abc', ['ab'], "expected 'abc' to have 'ab' as one of its characters"],
])('as-pect’s %s, case %#', (name, subject, operands, message) => {
  expectFailure(failuresOf(Flags.AsPect, subject, name, operands), message)
})

describe('an assertion', () => {
  test('that is soft records its failure, with its label and a diff', () => {
    const { assert, outcome } = start()
    assert(Flags.Soft, 'a', 'toEqual', ['b'], 'label')
    expect(outcome.failures).toMatchObject([
      {
        message: "label: expected 'a' to deeply equal 'b'",
        diff: { actual: { root: 'a' }, expected: { root: 'b' } },
      },
    ])
  })

  test('is counted', () => {
    const { assertions, assert, outcome } = start()
    assertions.expectCount(2)
    assert(Flags.None, 1, 'toBe', [1])
    assertions.checkCount(false)
    expect(outcome.failures).toMatchObject([{ message: 'expected number of assertions to be 2, but got 1' }])
  })

  test('that Node judges is recorded, and cannot be negated', () => {
    const { assert, outcome } = start()
    assert(Flags.None, 'a', 'toMatchSnapshot', ['hint'])
    expect(outcome.checks).toMatchObject([{ kind: 'snapshot', value: { root: 'a' }, hint: 'hint' }])
    expect(() => assert(Flags.Negated, 'a', 'toMatchSnapshot', [null])).toThrow('cannot be used with "not"')
  })

  test('outside a test is refused, unless it is as-pect’s', () => {
    const { assert } = start({ isDeclaring: true })
    expect(() => assert(Flags.None, 1, 'toBe', [1])).toThrow('can only be used in a test or a hook')
    expect(() => assert(Flags.AsPect, 1, 'toBe', [2])).toThrow('expected 1 to be 2')
  })
})
