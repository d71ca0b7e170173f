import { beforeAll, expect, test } from 'vitest'
import { verdicts } from './run.ts'
import { createWorkspace } from './support/workspace.ts'

const AS_PECT = { compat: 'as-pect', include: ['assembly/__tests__/**/*.spec.ts'] }
const MEANINGS = `
class Id { constructor(public id: i32, public note: string) {} @operator('==') eq(other: Id): bool { return this.id == other.id } }
beforeAll(() => log('ready'))
it('honours ==', () => {
  expect(new Id(1, 'a')).toBe(new Id(1, 'b'))
  expect(new Id(1, 'a')).not.toStrictEqual(new Id(2, 'a'))
  expect<f32>(0.1).toBe(0.1)
  expect(-0.0).toBe(0)
  expect<Id | null>(null).toBeNull()
  expect<u8[]>([1, 2]).toInclude(2)
  log([1, 2])
})
test('takes a label in toThrow', () => expectFn(() => { throw new Error('a') }).toThrow('only a label'))
test('prints a label', () => expect(1).toBeGreaterThan(2, 'the label'))
throws('throws', () => { unreachable() })
itThrows('does not throw', () => {})
xit('xit', () => { unreachable() })
todo('todo')`
const FOR_THE_POOL = `import { test, it, describe, expect, entry, beforeEach, TestOptions, TestCallback, DEFAULT_TEST_OPTIONS } from "vitest-pool-assemblyscript/assembly";
let list: i32[] = [];
beforeEach(() => { list = [1]; }, 500);
const typed: TestCallback = (retryCount: i32 = 0): void => { expect(retryCount).toBe(1); };
describe("suite", TestOptions.timeout(1000), () => {
  it("passes", (): void => { expect(list).toStrictEqual([1]); }, DEFAULT_TEST_OPTIONS);
  test("retries", TestOptions.retry(1), typed);
  test("fails after toThrowError", () => { expect(() => { abort(); }).toThrowError(); expect(1).toBe(2); });
});`

const workspace = createWorkspace({
  meanings: { options: AS_PECT, files: { 'assembly/__tests__/a.spec.ts': MEANINGS } },
  pool: { files: { 'a.as.test.ts': FOR_THE_POOL } },
})

let result
beforeAll(async () => {
  result = await workspace.run()
})

test('under compat, the globals and matchers have as-pect’s meanings', () => {
  const meanings = result.of('meanings')
  expect(Object.fromEntries(meanings.tests.map(({ name, state }) => [name, state])), meanings.output).toEqual(
    {
      'honours ==': 'passed',
      'takes a label in toThrow': 'passed',
      'prints a label': 'failed',
      throws: 'passed',
      'does not throw': 'failed',
      xit: 'skipped',
      todo: 'skipped',
    },
  )
  expect(meanings.test('prints a label').errors[0].message).toBe('the label: expected 1 to be greater than 2')
  expect(meanings.files[0].logs + meanings.test('honours ==').logs).toBe('ready\n[ 1, 2 ]\n')
})

test('a suite for vitest-pool-assemblyscript runs unchanged, without that package', () => {
  expect(verdicts(result.of('pool')), result.output).toEqual([
    'as:node > suite > fails after toThrowError: failed',
    'as:node > suite > passes: passed',
    'as:node > suite > retries: passed',
  ])
})
