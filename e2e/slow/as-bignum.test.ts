import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { BROWSERS, REPO } from '../run.ts'
import { createWorkspace } from '../support/workspace.ts'

const AS_PECT = { compat: 'as-pect', include: ['assembly/__tests__/**/*.spec.ts'] }
const BIGNUM = join(REPO, 'node_modules/as-bignum')

const workspace = createWorkspace({
  bignum: { fixture: BIGNUM, options: { ...AS_PECT, engines: BROWSERS } },
  broken: { fixture: BIGNUM, options: { ...AS_PECT, include: ['**/u128.spec.ts'] }, test: { include: [] } },
})
workspace
  .package('broken')
  .edit(
    'assembly/integer/u128.ts',
    'return new u128(a.lo ^ b.lo, a.hi ^ b.hi)',
    'return new u128(a.lo | b.lo, a.hi | b.hi)',
  )

let result
beforeAll(async () => {
  result = await workspace.run()
})

test('as-bignum’s own suite passes unchanged, 356 of 356', () => {
  const { tests, files } = result.of('bignum')
  for (const engine of BROWSERS) {
    const states = tests.filter((each) => each.project === `as:${engine}`).map(({ state }) => state)
    expect(states, result.output).toEqual(Array(356).fill('passed'))
  }
  expect(files.filter(({ state }) => state === 'failed')).toEqual([])
  expect(result.unhandled).toEqual([])
})

test('and fails when the library is broken', () => {
  const failed = result.of('broken').tests.filter(({ state }) => state === 'failed')
  expect(failed.map(({ name }) => name)).toContainEqual(expect.stringMatching(/xor/i))
  expect(result.code).toBe(1)
})
