import { beforeAll, describe, expect, test } from 'vitest'
import { ENGINES, config, createProject, spec } from '../run.ts'

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index))

describe('large tests', () => {
  let result
  beforeAll(async () => {
    result = await createProject({
      files: {
        'vitest.config.ts': config({ engines: ENGINES }, { testTimeout: 60_000 }),
        'memory.as.test.ts': spec(`for (let index = 0; index < 200; index++) test('grows', () => {
  const start = usize(memory.grow(1024)) << 16
  for (let page: usize = 0; page < 1024; page++) store<u8>(start + (page << 16), 1)
  expect(memory.size()).toBeGreaterThan(1024)
})`),
        'values.as.test.ts': spec(`
class Link { next: Link | null = null; constructor(public value: i32) {} }
function chain(last: i32): Link {
  let head = new Link(last)
  for (let count = 1; count < 100_000; count++) { const link = new Link(0); link.next = head; head = link }
  return head
}
function bytes(middle: u8): Uint8Array { const all = new Uint8Array(10 << 20); all[5 << 20] = middle; return all }
function numbers(size: i32): Set<i32> { const set = new Set<i32>(); for (let n = 0; n < size; n++) set.add(n); return set }
test('equal', () => {
  expect(bytes(1)).toEqual(bytes(1))
  expect(chain(1)).toEqual(chain(1))
  expect(numbers(100_000)).toEqual(numbers(100_000))
})
test('arrays', () => expect(bytes(1)).toEqual(bytes(2)))
test('lists', () => expect(chain(1)).toEqual(chain(2)))
test('sets', () => expect(numbers(50_001)).toEqual(numbers(50_000)))
test('strings', () => expect('a'.repeat(3_000_000) + 'b').toBe('a'.repeat(3_000_000) + 'c'))
test('a deep snapshot', () => expect(chain(1)).toMatchSnapshot())
test('logs', () => { for (let line = 0; line < 1_000_000; line++) console.log('line') })`),
      },
    }).run(['--silent'])
  })

  describe.each(ENGINES)('in %s', (engine) => {
    test('200 tests each grow memory by 64 MB', () => {
      const tests = result.tests.filter((each) => each.name === 'grows' && each.project === `as:${engine}`)
      expect(tests.map(({ state, errors }) => errors[0]?.message ?? state)).toEqual(Array(200).fill('passed'))
    })

    test('large values are compared, with a short diff at the first difference', () => {
      expect(result.test('equal', engine)).toMatchObject({ state: 'passed', errors: [] })
      const printed = (name) =>
        result.test(name, engine).errors.map(({ message, diff }) => `${message}\n${diff}`)[0]
      expect(printed('arrays')).toMatch(
        /first difference is at \[5242880\].*- {3}"\[5242880\]": 2,\n\+ {3}"\[5242880\]": 1,/s,
      )
      expect(printed('lists')).toMatch(
        /first difference is at \(\.next × 99999\)\.value.*- {3}"value": 2,\n\+ {3}"value": 1,/s,
      )
      expect(printed('sets')).toContain('+   "only here 1": "50000"')
      expect(printed('strings')).toMatch(/first difference is at \[3000000\].*aac"\n.*aab"/s)
      for (const name of ['arrays', 'lists', 'sets', 'strings'])
        expect(printed(name).length).toBeLessThan(1000)
    })

    test('limits are met with a notice', () => {
      expect(result.test('a deep snapshot', engine).errors[0].message).toContain('The value is too large')
      const { logs, state } = result.test('logs', engine)
      expect(logs.match(/^line$/gm)).toHaveLength(10_000)
      expect(logs).toContain('Further output is cut')
      expect(state).toBe('passed')
    })
  })
})

test('10,000 tests in one file pass in every engine', async () => {
  const body = many(
    10_000,
    (index) => `test('${index}', () => { expect(${index}).toBe(${index === 9998 ? 0 : index}) })`,
  ).join('\n')
  const result = await createProject({
    files: { 'vitest.config.ts': config({ engines: ENGINES }), 'a.as.test.ts': spec(body) },
  }).run()
  expect(result.tests).toHaveLength(40_000)
  expect(
    result.tests.filter(({ state }) => state !== 'passed').map(({ errors }) => errors[0]?.frames[0]?.line),
  ).toEqual([9999, 9999, 9999, 9999])
})

test('400 files pass in every engine', async () => {
  const files = Object.fromEntries(
    many(400, (index) => [
      `${index}.as.test.ts`,
      spec(`test('${index}', () => expect(${index}).toBe(${index}))`),
    ]),
  )
  const result = await createProject({
    files: { ...files, 'vitest.config.ts': config({ engines: ENGINES }) },
  }).run()
  expect(result.tests.filter(({ state }) => state === 'passed')).toHaveLength(1600)
  expect(result.code).toBe(0)
})
