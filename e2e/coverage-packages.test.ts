import { join } from 'node:path'
import { expect, test } from 'vitest'
import { hitsByLine, readCoverage, statedHits } from './fixtures/coverage-report.ts'
import { REPO, config, createProject, spec } from './run.ts'

const coverage = { enabled: true, reporter: ['json'] }

test('as-bignum passes its own suite when instrumented, with counts that add up', async () => {
  const options = { engines: ['node'], compat: 'as-pect', include: ['assembly/__tests__/**/*.spec.ts'] }
  // One of its suites is empty.
  const settings = { include: [], passWithNoTests: true, coverage }
  const project = createProject({
    fixture: join(REPO, 'node_modules/as-bignum'),
    files: { 'vitest.config.mjs': config(options, settings) },
  })
  const { code, output, tests } = await project.run()
  expect(
    tests.map(({ state }) => state),
    output,
  ).toEqual(Array(356).fill('passed'))
  expect(code, output).toBe(0)

  // Nearly all of the library is `@inline`. Each `if` that started took one of its two arms.
  const u128 = readCoverage(project)['assembly/integer/u128.ts']
  const statementAt = new Map(
    Object.entries(u128.statementMap).map(([id, span]) => [JSON.stringify(span), id]),
  )
  const ifs = Object.entries(u128.branchMap).filter(([, { type }]) => type === 'if')
  const started = ifs.map(([, { loc }]) => u128.s[statementAt.get(JSON.stringify(loc))])
  expect(ifs.map(([id]) => u128.b[id][0] + u128.b[id][1])).toEqual(started)
  expect(started.filter(Boolean).length).toBeGreaterThan(30)
})

test('the code that json-as generates is not counted', async () => {
  const source = `import { JSON } from 'json-as'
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
  const project = createProject({
    files: {
      'vitest.config.ts': config({ engines: ['node'] }, { coverage }),
      'asconfig.json': JSON.stringify({ options: { transform: ['json-as/transform'] } }),
      'assembly/player.ts': source,
      'player.as.test.ts': spec(`import { promote } from './assembly/player'
        test('promotes', () => { expect(promote().rank()).toBe(1) })`),
    },
  })
  const { code, output } = await project.run()
  expect(code, output).toBe(0)
  expect(hitsByLine(readCoverage(project)['assembly/player.ts'])).toEqual(statedHits(source))
})
