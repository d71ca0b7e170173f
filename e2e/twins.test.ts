import { beforeAll, describe, expect, test } from 'vitest'
import { TWO_ENGINES, createProject } from './run.ts'

// Each fixture is written twice, in JavaScript and in AssemblyScript. Vitest's report of the first is the oracle.

function story(result, projectName, file) {
  const tell = ({ name, state, mode, note, logs, meta, retries, annotations, errors }) => ({
    name,
    state,
    mode,
    note,
    logs,
    meta,
    retries,
    annotations,
    // Chai prints 0 as +0.
    errors: errors.map(({ message, diff }) => ({ message: message.replace('+0', '0'), diff })),
  })
  const isChosen = (each) => each.project === projectName && each.file === file
  return { suites: result.suites.filter(isChosen).map(tell), tests: result.tests.filter(isChosen).map(tell) }
}

const project = createProject({ fixture: 'twins' })

describe.each([
  { hooks: 'stack', engines: TWO_ENGINES },
  { hooks: 'list', engines: ['node'] },
])('with hooks in $hooks order', ({ hooks, engines }) => {
  let result
  beforeAll(async () => {
    result = await project.run([`--sequence.hooks=${hooks}`], {
      env: { ENGINES: engines.join(' ') },
    })
  })

  test.each(engines.flatMap((engine) => ['hooks', 'tables', 'context'].map((name) => [name, engine])))(
    '%s in %s are as in JavaScript',
    (name, engine) => {
      const expected = story(result, '', `${name}.test.ts`)
      expect(expected.tests.length).toBeGreaterThan(5)
      expect(result.file(`${name}.as.test.ts`, engine).errors).toEqual([])
      expect(story(result, `as:${engine}`, `${name}.as.test.ts`)).toEqual(expected)
    },
  )
})
