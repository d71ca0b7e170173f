import { existsSync } from 'node:fs'
import { beforeAll, describe, expect, test } from 'vitest'
import { hitsByLine, readCoverage } from '../fixtures/coverage-report.ts'
import { createProject, spec } from '../run.ts'
import { WORKFLOW } from '../support/workflow.ts'

const project = createProject({
  files: {
    'vitest.config.ts': WORKFLOW.config,
    'assembly/sign.ts':
      'export function sign(x: i32): i32 {\n  return x < 0 ? -1 : 1\n}\nexport function unused(): void {}',
    'assembly/a.as.test.ts': spec(
      `import { sign } from './sign'\ntest('a', () => expect(sign(currentEngine() == 'webkit' ? -1 : 1)).toBe(1))`,
    ),
    'assembly/b.as.test.ts': spec(
      `import { sign } from './sign'\ntest('b', () => expect(pixels([sign(1)], 1, 1)).toMatchScreenshot())`,
    ),
  },
})
const env = { CI: 'true', GITHUB_ACTIONS: 'true' }
const hits = () => hitsByLine(readCoverage(project)['assembly/sign.ts'])

async function runMatrix(engines) {
  const jobs = []
  for (const engine of engines) {
    for (const shard of WORKFLOW.shards)
      jobs.push({
        engine,
        ...(await project.start(WORKFLOW.job(engine, shard), { env, reporter: false }).finished()),
      })
  }
  // The last job has the blobs, and nothing else of the others'.
  if (existsSync(project.path('coverage'))) project.write({ coverage: null })
  return { jobs, merged: await project.start(WORKFLOW.merge, { env }).finished() }
}

describe('the documented workflow', () => {
  let whole, wholeHits, jobs, merged
  beforeAll(async () => {
    whole = await project.run(['--coverage'], { env })
    wholeHits = hits()
    ;({ jobs, merged } = await runMatrix(WORKFLOW.engines))
  })

  test('has a job for each engine of its config', () => {
    expect(new Set(whole.tests.map((each) => each.project))).toEqual(
      new Set(WORKFLOW.engines.map((name) => `as:${name}`)),
    )
    for (const { engine, output } of jobs) expect(output).toContain(`as:${engine} is `)
  })

  test('fails the jobs whose tests fail, and shows why in their logs and as annotations', () => {
    const failed = jobs.filter(({ code }) => code !== 0)
    expect(failed.map(({ engine }) => engine)).toEqual(['chromium', 'firefox', 'webkit', 'webkit'])
    const { output } = failed.find((job) => job.output.includes('a.as.test.ts'))
    expect(output).toMatch(/FAIL .*a\.as\.test\.ts.*\nAssertionError: expected -1 to be 1/)
    expect(output).toMatch(/^::error file=.*a\.as\.test\.ts,.*line=2,/m)
  })

  test('merges into the tests, attachments and coverage of one run', () => {
    const essence = ({ tests }) =>
      tests
        .map(({ project: name, file, state, errors, annotations }) =>
          JSON.stringify([name, file, state, errors, annotations]),
        )
        .toSorted()
    expect(whole.test('b').annotations[0].attachment.contentType).toBe('image/png')
    expect(essence(merged), merged.output).toEqual(essence(whole))
    expect(wholeHits[2]).toBe('s6 b1/5')
    expect(hits()).toEqual(wholeHits)
    expect(merged.output).toContain('Verdicts that differ by engine')
    expect(merged.output).not.toMatch(/as:\w+ is /)
    expect(merged.code).toBe(1)
  })

  test('publishes the reports of the tests and of coverage, though tests failed', () => {
    const pages = WORKFLOW.published.filter((folder) => existsSync(project.path(`${folder}/index.html`)))
    expect(pages).toHaveLength(2)
  })

  test('passes with a shard that has no file', async () => {
    project.write({ 'assembly/b.as.test.ts': null, blobs: null })
    const run = await runMatrix(['chromium'])
    for (const { code, output } of [...run.jobs, run.merged]) expect(code, output).toBe(0)
    expect(run.merged.tests.map(({ name, state }) => [name, state])).toEqual([['a', 'passed']])
  })
})
