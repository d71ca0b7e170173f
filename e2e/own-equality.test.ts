import { test } from 'vitest'
import { config, createProject } from './run.ts'
import { expectMarkedVerdicts } from './support/markers.ts'

test('an equality that asc would leave out and reject fails only the matchers that need it', async () => {
  const engines = process.env.ENGINES?.split(' ') ?? ['node']
  const project = createProject({
    fixture: 'own-equality',
    files: { 'vitest.config.ts': config({ engines }) },
  })
  const result = await project.run()
  for (const engine of engines) expectMarkedVerdicts(project, result, engine)
})
