import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { hitsByLine, readCoverage, statedHits } from '../fixtures/coverage-report.ts'
import { REPO, spec, verdicts } from '../run.ts'
import { createWorkspace } from '../support/workspace.ts'

const PLAYER = `import { JSON } from 'json-as'
@json export class Player {
  name: string = 'nobody' // s1
  score: i32 = 0 // s1
  rank(): i32 { // f1
    return this.score > 9 ? 1 : 2 // s1 b1/0
  }
}
export function promote(): Player { // f1
  return JSON.parse<Player>(JSON.stringify(new Player()).replace('0', '10')) // s1
}`

const workspace = createWorkspace(
  {
    bignum: {
      fixture: join(REPO, 'node_modules/as-bignum'),
      options: { compat: 'as-pect', include: ['assembly/__tests__/**/*.spec.ts'] },
      test: { include: [] },
    },
    json: {
      files: {
        'asconfig.json': JSON.stringify({ options: { transform: ['json-as/transform'] } }),
        'assembly/player.ts': PLAYER,
        'player.as.test.ts': spec(`import { promote } from './assembly/player'
test('promotes', () => { expect(promote().rank()).toBe(1) })`),
        // A class of the same name shows whether the transform remembers the other file.
        'other.as.test.ts': spec(`import { JSON } from 'json-as'
@json class Player { other: i32 = 1 }
test('goes there and back', () => {
  expect(JSON.stringify(new Player())).toBe('{"other":1}')
  expect(JSON.parse<Player>('{"other":1}')).toEqual(new Player())
})`),
      },
    },
  },
  { coverage: { enabled: true, reporter: ['json'] } },
)

let result, coverage
beforeAll(async () => {
  result = await workspace.run()
  expect(result.code, result.output).toBe(0)
  coverage = readCoverage(workspace.root)
})

test('as-bignum passes its own suite when instrumented, with counts that add up', () => {
  expect(result.of('bignum').tests.map(({ state }) => state)).toEqual(Array(356).fill('passed'))

  // Nearly all of the library is `@inline`. Each `if` that started took one of its two arms.
  const u128 = coverage['bignum/assembly/integer/u128.ts']
  const statementAt = new Map(
    Object.entries(u128.statementMap).map(([id, span]) => [JSON.stringify(span), id]),
  )
  const ifs = Object.entries(u128.branchMap).filter(([, { type }]) => type === 'if')
  const started = ifs.map(([, { loc }]) => u128.s[statementAt.get(JSON.stringify(loc))])
  expect(ifs.map(([id]) => u128.b[id][0] + u128.b[id][1])).toEqual(started)
  expect(started.filter(Boolean).length).toBeGreaterThan(30)
})

test('json-as works with its transform, file after file', () => {
  expect(verdicts(result.of('json'))).toEqual([
    'as:node > goes there and back: passed',
    'as:node > promotes: passed',
  ])
})

test('the code that json-as generates is not counted', () => {
  expect(hitsByLine(coverage['json/assembly/player.ts'])).toEqual(statedHits(PLAYER))
})
