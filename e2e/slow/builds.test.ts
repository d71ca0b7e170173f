import { expect, test } from 'vitest'
import { readCoverage } from '../fixtures/coverage-report.ts'
import { ENGINES, createProject } from '../run.ts'
import { expectMarkedVerdicts } from '../support/markers.ts'

test.for([
  { flags: '-O3', engines: ENGINES },
  { flags: '--runtime stub', engines: ['node'] },
  { flags: '--runtime minimal -Oz', engines: ['node'] },
])(
  'the conformance suite gives the marked verdicts, messages and lines with $flags',
  async ({ flags, engines }) => {
    const project = createProject({ fixture: 'conformance' })
    const result = await project.run([], { env: { FLAGS: flags, ENGINES: engines.join(' ') } })
    expect(result.unhandled).toEqual([])
    for (const engine of engines) expectMarkedVerdicts(project, result, engine)
  },
)

test('the conformance suite gives the marked verdicts, messages and lines with coverage', async () => {
  const project = createProject({ fixture: 'conformance' })
  const result = await project.run(['--coverage', '--coverage.reportOnFailure', '--coverage.reporter=json'])
  expect(result.unhandled).toEqual([])
  for (const engine of ENGINES) expectMarkedVerdicts(project, result, engine)
  expect(readCoverage(project)).toHaveProperty(['assembly/library.ts'])
})
