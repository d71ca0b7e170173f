import { beforeAll, describe, expect, test } from 'vitest'
import { ENGINES, createProject } from './run.ts'
import { expectMarkedVerdicts } from './support/markers.ts'

const project = createProject({ fixture: 'conformance' })

describe('the conformance suite', () => {
  let result
  const inFile = (file, name, engine) =>
    result.tests.find(
      (each) =>
        each.file === `assembly/${file}.as.test.ts` && each.name === name && each.project === `as:${engine}`,
    )
  beforeAll(async () => {
    result = await project.run()
  })

  test('exits with 1, and has no stray errors', () => {
    expect(result.code).toBe(1)
    expect(result.unhandled).toEqual([])
  })

  test('prints a diff, a code frame and the compiler’s own frame', () => {
    expect(result.output).toMatch(
      /- Expected\n\+ Received\n\n {2}User \{\n {4}"name": "Ann",\n {4}"scores": \[\n {6}1,\n- {5}3,\n\+ {5}2,/,
    )
    expect(result.output).toMatch(
      /❯ divide assembly\/library\.ts:5:10\n.*\n.*\n +5\| {3}return dividend \/ b\n +\| {10}\^/,
    )
    expect(result.output).toMatch(/4 │ const count: i32 = 'three'.*\n +│ +~~~~~~~/)
  })

  test('finds no verdict that differs by engine', () => {
    expect(result.output).not.toContain('differ by engine')
  })

  describe.each(ENGINES)('in %s', (engine) => {
    test('gives the marked verdicts, messages and lines', () => expectMarkedVerdicts(project, result, engine))

    test('says once what the engine is', () => {
      expect(
        result.output.match(new RegExp(`^as:${engine} is [A-Z][\\w. ]+ \\d+\\.\\d+`, 'gm')),
      ).toHaveLength(1)
    })

    test('has whole stacks of the user’s frames alone', () => {
      const stack = (file, name) =>
        inFile(file, name, engine).errors[0].frames.map(({ method, file: path, line }) => [
          method,
          path,
          line,
        ])
      const lineOf = (file, name) => inFile(file, name, engine).location.line
      expect(stack('traps', 'in the code under test')).toEqual([
        ['divide', 'assembly/library.ts', 5],
        [undefined, 'assembly/traps.as.test.ts', lineOf('traps', 'in the code under test') + 1],
      ])
      expect(stack('failures', 'errors > in the code under test')[0]).toEqual([
        'checked',
        'assembly/library.ts',
        10,
      ])
      expect(stack('failures', 'a helper').map(([, , line]) => line)).toEqual([
        13,
        lineOf('failures', 'a helper') + 1,
      ])
      expect(stack('failures', 'errors > throw')).toHaveLength(1)
      expect(stack('traps', 'stack overflow')[0][0]).toBe('depth')
    })

    test('files output under the right test', () => {
      expect(inFile('imports', 'logs', engine).logs).toBe(
        '100% %s\ninfo\ndebug\ntrace: numbers 1, 2.5\nfrom {"the":"imports"}\n',
      )
      expect(inFile('imports', 'warns', engine).logs).toBe('warn\nerror\nAssertion failed: wrong\n')
      expect(inFile('timeouts', 'hanging > in an empty loop', engine).logs).toBe('before the hang\n')
      expect(inFile('timeouts', 'a hook > hangs', engine).logs).toBe('afterEach ran\n')
      expect(result.file('assembly/state.as.test.ts', engine).logs).toBe('top level\n')
      expect(result.tests.filter((each) => each.logs.includes('top level'))).toEqual([])
    })

    test('reports the time spent in the engine', () => {
      expect(inFile('timeouts', 'takes its time', engine).duration).toBeGreaterThanOrEqual(149)
    })

    test('tells a todo from a skip, and counts retries', () => {
      expect(inFile('modes', 'todo', engine).mode).toBe('todo')
      expect(inFile('modes', 'options before', engine).retries).toBe(2)
    })
  })
})
