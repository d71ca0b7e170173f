import { expect, test } from 'vitest'
import { ENGINES, createProject } from '../run.ts'
import { expectMarkedVerdicts } from '../support/markers.ts'

test('the heap is guarded at -O3 too, where much of the runtime is inlined', async () => {
  const project = createProject({ fixture: 'unwinding' })
  const result = await project.run([], { env: { FLAGS: '-O3' } })
  expect(result.unhandled).toEqual([])
  for (const engine of ENGINES) expectMarkedVerdicts(project, result, engine)
  expect(result.tests.filter(({ logs }) => logs)).toEqual([])
})
