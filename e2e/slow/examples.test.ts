import { Worker } from 'node:worker_threads'
import { expect, test } from 'vitest'
import { BROWSERS, REPO, createProject } from '../run.ts'

/** Twenty runs take too long for every CI run. */
const RUNS = Number(process.env.E2E_RUNS ?? 2)

const project = createProject({ fixture: `${REPO}examples` })

test(
  'the example gives the same report run after run, under CPU load',
  { timeout: RUNS * 90_000 },
  async () => {
    const load = new Worker('for (;;);', { eval: true })
    const reports = new Set()
    try {
      for (let run = 0; run < RUNS; run++) {
        const { code, output, tests } = await project.run()
        expect(code, output).toBe(0)
        expect(new Set(tests.map((each) => each.project)).size).toBe(BROWSERS.length)
        reports.add(
          tests
            .map((each) => JSON.stringify({ ...each, duration: 0 }))
            .toSorted()
            .join('\n'),
        )
      }
    } finally {
      await load.terminate()
    }
    expect(reports.size).toBe(1)
  },
)

test('the screenshot example takes its baselines', async () => {
  const { code, output, tests } = await project.run(['--root=screenshots', '--project=as:chromium', '-u'])
  expect(code, output).toBe(0)
  expect(tests.map(({ state }) => state)).toEqual(['passed', 'passed'])
})
