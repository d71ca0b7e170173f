import { existsSync, readdirSync } from 'node:fs'
import { beforeAll, describe, expect, test } from 'vitest'
import { readCoverage } from './fixtures/coverage-report.ts'
import { config, createProject } from './run.ts'
import { drawnBy, expectPropertyVerdicts } from './support/properties.ts'

describe('in two engines', () => {
  const engines = ['chromium', 'node']
  const project = createProject({
    fixture: 'properties',
    files: { 'vitest.config.ts': config({ engines }, { sequence: { seed: 7 } }) },
  })
  let result

  beforeAll(async () => {
    result = await project.run(['draws', 'failures', 'across'])
  })

  test.each(engines)('properties pass, or shrink to their smallest case, in %s', (engine) => {
    expectPropertyVerdicts(project, result, engine)
  })

  test('the report has the diff, the drawing lines, and the logs of its case alone', () => {
    const { errors, logs } = result.test('an assertion', 'node')
    expect(errors[0].diff).toContain('+   false')
    expect(errors[0].message).toMatch(/failed after \d+ cases? \(--sequence.seed=7\)/)
    expect(errors[0].message).toContain('failures.as.test.ts:5  const count = g.int(0, 1000000)\n    1234\n')
    expect(logs).toBe('logged 1234\n')
  })

  test.each(['an assertion', 'a trap', 'a difference'])(
    'both have the same cases, and so the same report of %s',
    (name) => {
      expect(result.test(name, 'chromium').errors).toEqual(result.test(name, 'node').errors)
    },
  )

  test('a difference shrinks, and shows each engine’s value', () => {
    expect(result.test('agreement', 'node')).toMatchObject({ state: 'passed', annotations: [] })
    const failed = result.test('a difference', 'node')
    expect(failed.errors[0].message).toContain(
      '"sum" to be the same in every engine\n  chromium  300\n  node      299',
    )
    expect(drawnBy(failed)).toEqual(['Uint8Array(2) [ 45, 255 ]'])
  })

  test('each case is kept once, but none of a fault or of an expected failure', () => {
    expect(readdirSync(project.path('__counterexamples__')).toSorted()).toEqual([
      'across.as.test.ts',
      'failures.as.test.ts',
    ])
    const folder = '__counterexamples__/failures.as.test.ts'
    const files = readdirSync(project.path(folder)).map((name) =>
      JSON.parse(project.read(`${folder}/${name}`)),
    )
    expect(files.map(({ cases }) => cases.length)).toEqual(Array(9).fill(1))
    expect(files).toContainEqual({ version: 1, property: 'an assertion', cases: [['int 1234', 'string aa']] })
  })
})

describe('kept counterexamples', () => {
  const FOLDER = '__counterexamples__/a.as.test.ts'
  const project = createProject({
    files: {
      'vitest.config.ts': config({ engines: ['node'], globals: true, resultCache: true, sources: ['*.ts'] }),
      'code.ts': `export function counted(): void {}
        export function failing(n: i32): bool { return n > 1000 }
        export function parse(data: Uint8Array): void {
          if (data.length >= 8) if (data[0] == 0x89) if (data[1] == 0x50) if (data[2] == 0x4e) if (data[3] == 0x47)
          if (data[4] == 0x0d) if (data[5] == 0x0a) if (data[6] == 0x1a) if (data[7] == 0x0a) throw new Error('magic')
        }`,
      'a.as.test.ts': `import { parse } from './code'
        test.prop('magic', (g: Gen) => parse(g.bytes(64)))`,
      'b.as.test.ts': `import { counted, failing } from './code'
        test.prop('passes', (g: Gen) => counted())
        test.prop('fails', (g: Gen) => assert(!failing(g.int<i32>())))
        test.prop('stale', (g: Gen) => expect(g.int(1, 5) + g.string(2).length).toBeLessThan(8))
        test.prop('damaged', TestOptions.fails(), (g: Gen) => {})`,
    },
  })
  const run = (env) => project.run(['a.as'], { env })
  const keptFile = () => `${FOLDER}/${readdirSync(project.path(FOLDER))[0]}`

  test('under CI, the report has the file; a stale one is harmless, and a damaged one fails by name', async () => {
    const damaged = '__counterexamples__/b.as.test.ts/damaged-76627a1c.json'
    const stale =
      '{ "version": 1, "cases": [["int 999", "string too long"], [[["float NaN"]], "bytes 00"], []] }'
    project.write({
      [damaged]: '{ "version": 1, "cas',
      '__counterexamples__/b.as.test.ts/stale-0f55c617.json': stale,
    })
    const coverage = ['--coverage', '--coverage.reporter=json', '--coverage.reportOnFailure']
    const result = await project.run(['b.as', ...coverage], { env: { CI: '1' } })
    expect(result.test('stale').state).toBe('passed')
    expect(result.test('damaged').state).toBe('failed')
    expect(result.test('damaged').errors[0].message).toContain(`${damaged} is damaged`)

    const { message } = result.test('fails').errors[0]
    const [, path, text] = /save this as (\S+)\n(.*)/s.exec(message)
    expect(JSON.parse(text).cases).toEqual([['int 1001']])
    expect(existsSync(project.path(path))).toBe(false)

    // Coverage counts the cases, but not the shrinking.
    const { f: calls } = readCoverage(project)['code.ts']
    expect(Object.values(calls)).toEqual([1000, Number(/after (\d+) case/.exec(message)[1]), 0])
  })

  test('a search finds what blind cases miss, though their result is cached', async () => {
    expect((await run()).test('magic').state).toBe('passed')
    expect((await run()).test('magic').meta.cached).toBe(true)
    const result = await run({ VITEST_AS_FUZZ: '30' })
    expect(result.output).toMatch(/Fuzzing "magic" in node: .* cases a second, \d+ branches reached/)
    expect(result.test('magic').errors[0].message).toContain('of a guided search')
    expect(JSON.parse(project.read(keptFile())).cases).toEqual([['bytes 89504e470d0a1a0a']])
  })

  test('a later run tries it first, and leaves its file alone', async () => {
    const before = project.read(keptFile())
    const { message } = (await run()).test('magic').errors[0]
    expect(message).toContain('failed on a kept counterexample')
    expect(message).toContain(keptFile())
    expect(project.read(keptFile())).toBe(before)
  })
})
