import { execSync } from 'node:child_process'
import { readFileSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { hitsByLine, readCoverage, statedHits } from '../fixtures/coverage-report.ts'
import { Project, REPO, config, createProject, scratchFolder, userEnv } from '../run.ts'
import { expectMarkedVerdicts } from '../support/markers.ts'

const { peerDependencies } = JSON.parse(readFileSync(join(REPO, 'package.json'), 'utf8'))
const [, OLDEST] = /^>=(\S+)/.exec(peerDependencies.assemblyscript)
const installed = new Project(scratchFolder('oldest-asc')).write({ 'package.json': '{}' })

// As a dev dependency, it would take over the checkout's `asc` command.
beforeAll(() => {
  execSync(`npm install --ignore-scripts --no-audit --no-fund --prefer-offline assemblyscript@${OLDEST}`, {
    cwd: installed.root,
    env: userEnv(),
  })
})

/** A project whose `assemblyscript` is the oldest that the peer range allows. */
function oldProject(options) {
  const project = createProject(options)
  rmSync(project.path('node_modules/assemblyscript'))
  symlinkSync(installed.path('node_modules/assemblyscript'), project.path('node_modules/assemblyscript'))
  return project
}

test.for(['', '-O3'])('the conformance suite passes on the oldest asc with flags "%s"', async (flags) => {
  const project = oldProject({ fixture: 'conformance' })
  const result = await project.run([], { env: { FLAGS: flags, ENGINES: 'node' } })
  expect(result.unhandled).toEqual([])
  expectMarkedVerdicts(project, result, 'node')
})

test('coverage counts the same on the oldest asc', async () => {
  const coverage = { enabled: true, reporter: ['json'], reportOnFailure: true, exclude: ['**/vendor/**'] }
  const project = oldProject({
    fixture: 'coverage',
    files: { 'vitest.config.ts': config({ engines: ['node'] }, { coverage }) },
  })
  const { output } = await project.run()
  const report = readCoverage(project)
  for (const name of ['faults', 'in-source', 'portable', 'shapes', 'state', 'unused']) {
    const file = `assembly/${name}.ts`
    expect(hitsByLine(report[file]), `${file}\n${output}`).toEqual(statedHits(project.read(file), 1))
  }
})
