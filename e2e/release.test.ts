import { readdirSync, renameSync } from 'node:fs'
import { expect, test } from 'vitest'
import { CANVAS_BROWSERS, createProject } from './run.ts'

// Release 0.1.0 (commit 5a131f4) wrote the fixture's snapshots and baselines. They must never be updated.

test('snapshots and baselines that release 0.1 stored still pass, in every engine', async () => {
  const project = createProject({ fixture: 'release-0.1' })
  const folder = project.path('__screenshots__/images.as.test.ts')
  for (const name of readdirSync(folder))
    renameSync(`${folder}/${name}`, `${folder}/${name.replace('-linux.', `-${process.platform}.`)}`)

  // In CI, what is not found under its stored name fails instead of being written.
  const engines = [...CANVAS_BROWSERS, 'node']
  const result = await project.run(
    engines.map((engine) => `--project=as:${engine}`),
    { env: { CI: 'true' } },
  )
  expect(result.code, result.output).toBe(0)
  expect(result.output).not.toContain('obsolete')
  const passed = (engine) =>
    result.tests.filter((each) => each.project === `as:${engine}` && each.state === 'passed').length
  expect(engines.map(passed)).toEqual([...CANVAS_BROWSERS.map(() => 25), 23])
})
