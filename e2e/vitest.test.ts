import { describe, expect, test } from 'vitest'
import { BROWSERS, config, createProject, scratchFolder, spec, verdicts } from './run.ts'

const printingLetters = (language) =>
  [...'abcdefgh'].map((name) => `test('${name}', () => console.log('<${language} ${name}>'))`).join('\n')
const FILES = {
  'a.as.test.ts': spec(`
test('same', () => expect(1).toBe(1))
test('same', () => console.log('second'))
describe('group', () => {
  test('flaky', (attempt: i32) => expect(attempt).toBe(1))
  test('last', () => console.log('last ran'))
})`),
  'b.as.spec.ts': spec(`
test('one', () => {})
test('two', () => {})`),
  'only.as.test.ts': spec(`test.only('only', () => {})`),
  'slow.as.test.ts': spec(`
test('slow', () => { while (true) {} })
describe('hook', () => { beforeEach(() => { while (true) {} }); test('slow', () => {}) })
test('random', () => expect(Math.random()).toBe(2))`),
  'shuffled.as.test.ts': spec(printingLetters('as')),
  'shuffled.test.ts': `import { test } from 'vitest'\n${printingLetters('js')}`,
  'plain.test.ts': `import { test } from 'vitest'\ntest('js', () => {})`,
}
const PRINTS_ENGINE = { 'b.as.test.ts': spec(`test('as', () => console.log(currentEngine()))`) }
const cache = scratchFolder('cache')
const ran = (result) => verdicts({ tests: result.tests.filter(({ state }) => state !== 'skipped') })

describe('the command line', () => {
  const project = createProject({
    files: { ...FILES, 'vitest.config.ts': config({ engines: [...BROWSERS, 'node'] }) },
  })
  const inNode = (...args) => project.run(['--project', 'as:node', ...args])

  // This comes first, as it compiles all the files with one start of the compiler.
  test('lists tests without running them', async () => {
    const { stdout, code } = await project
      .start(['list', '--project', 'as:node'], { reporter: false })
      .finished()
    expect(stdout).toContain('[as:node] a.as.test.ts > group > flaky')
    expect(stdout).not.toContain('last ran')
    expect(code).toBe(0)
  })

  test('selects by project, file and name, and starts no other browser', async () => {
    const result = await project.run(['--project', 'as:webkit', 'b.as', '-t', 'two'])
    expect(ran(result)).toEqual(['as:webkit > two: passed'])
    expect(result.output).not.toMatch(/as:(chromium|firefox) is/)
    expect(result.code).toBe(0)
  })

  test('selects by line, even among equal names, in every engine', async () => {
    const result = await project.run(['a.as.test.ts:3', 'b.as.spec.ts:2'])
    expect(
      result.tests
        .filter(({ state }) => state !== 'skipped')
        .map(({ file, location }) => `${file}:${location.line}:${location.column}`)
        .toSorted(),
    ).toEqual([...Array(4).fill('a.as.test.ts:3:1'), ...Array(4).fill('b.as.spec.ts:2:1')])
    expect(result.suite('group', 'webkit').location).toEqual({ line: 4, column: 1 })
  })

  test('retries, and feeds the verbose reporter', async () => {
    const { code, output } = await inNode('a.as', 'b.as', '--retry=1', '--reporter=verbose')
    expect(output).toMatch(/✓ \|as:node\| b\.as\.spec\.ts\S* > two/)
    expect(code).toBe(0)
  })

  test('bails, and runs nothing after the failure', async () => {
    const result = await inNode('--bail=1', 'a.as')
    expect(result.test('group > last').duration).toBeUndefined()
    expect(result.output).not.toMatch(/^last ran/m)
    expect(result.code).toBe(1)
  })

  test('feeds the JSON and JUnit reporters', async () => {
    const args = [
      '--project',
      'as:node',
      'a.as',
      'b.as',
      '--reporter=json',
      '--reporter=junit',
      '--outputFile.junit=junit.xml',
      '--silent',
    ]
    const { stdout, code } = await project.run(args, { reporter: false })
    const report = JSON.parse(stdout.split('\n')[0])
    expect(report).toMatchObject({ success: false, numPassedTests: 5, numFailedTests: 1 })
    expect(stdout).toContain('a.as.test.ts:5:35')
    expect(project.read('junit.xml')).toMatch(
      /name="group &gt; flaky".*\s+<failure message="expected 0 to be 1/,
    )
    expect(code).toBe(1)
  })

  test('refuses only in CI, and takes timeouts and a seed', async () => {
    const args = ['--project=as:node', 'only', 'slow', '--testTimeout=50', '--hookTimeout=300']
    const result = await project.run(args, { env: { CI: 'true' } })
    expect(result.test('only').errors[0].message).toContain('Unexpected .only modifier')
    expect(result.test('slow').errors[0].message).toContain('Test timed out in 50ms')
    expect(result.test('hook > slow').errors[0].message).toContain('Hook timed out in 300ms')

    const { message } = result.test('random').errors[0]
    const again = await project.run([...args, /--sequence.seed=\d+/.exec(message)[0]])
    expect(again.test('random').errors[0].message).toBe(message)
    expect(again.test('only').state).toBe('passed')
  })

  test('shuffles as it does JavaScript tests', async () => {
    const args = ['shuffled', '--sequence.shuffle.tests', '--sequence.seed=3']
    const { stdout } = await project.write({ 'vitest.config.ts': config({ engines: ['node'] }) }).run(args)
    const order = (language) => stdout.match(new RegExp(`(?<=<${language} )\\w(?=>)`, 'g')).join('')
    expect(order('as')).not.toBe('abcdefgh')
    expect(order('as')).toBe(order('js'))
  })
})

describe('beside JavaScript tests', () => {
  const plugin = `assemblyscript({ engines: ['node', { engine: 'node', name: 'other' }] })`
  const files = { ...PRINTS_ENGINE, 'plain.test.ts': FILES['plain.test.ts'] }
  const project = createProject({ files, cache })
  const configure = (text, file = 'vitest.config.ts') =>
    project.write({
      [file]: `import { assemblyscript } from 'vitest-browser-assemblyscript'\nexport default ${text}`,
    })
  const projects = async (...args) => {
    const result = await project.run(args)
    expect(result.code, result.output).toBe(0)
    return result.tests.map((each) => `${each.project}: ${each.name}`).toSorted()
  }

  test('at the root', async () => {
    configure(`{ plugins: [${plugin}] }`)
    expect(await projects()).toEqual([': js', 'as:node: as', 'as:other: as'])
  })

  test('at the root of a config with an unusual name', async () => {
    configure(`{ plugins: [${plugin}] }`, 'unusual.ts')
    expect(await projects('-c', 'unusual.ts')).toEqual([': js', 'as:node: as', 'as:other: as'])
    expect(await projects('-c', 'unusual.ts', '--project=as:other')).toEqual(['as:other: as'])
  })

  test('at a root with projects, whether they extend it or not', async () => {
    configure(
      `{ plugins: [${plugin}], test: { projects: [{ extends: true, test: { name: 'a' } }, { test: { name: 'b' } }] } }`,
    )
    expect(await projects()).toEqual(['a: js', 'as:node: as', 'as:other: as', 'b: js'])
    expect(await projects('--project=b')).toEqual(['b: js'])
  })

  test('inside one of test.projects', async () => {
    configure(
      `{ test: { projects: [{ plugins: [${plugin}], test: { name: 'unit' } }, { test: { name: 'b' } }] } }`,
    )
    const all = ['unit (as:node): as', 'unit (as:other): as', 'unit: js']
    expect(await projects()).toEqual(['b: js', ...all])
    expect(await projects('--project=unit')).toEqual(all)
    expect(await projects('--project', 'unit (as:other)')).toEqual(['unit (as:other): as'])
    expect(await projects('--project', '*as:node*')).toEqual(['unit (as:node): as'])
  })

  test('inside a project with no name', async () => {
    configure(`{ test: { projects: [{ plugins: [${plugin}] }] } }`)
    expect(await projects('--project=as:node')).toEqual(['as:node: as'])
  })
})

describe('engines', () => {
  const project = createProject({ files: PRINTS_ENGINE, cache })

  test('default to the first browser found', async () => {
    const result = await project.write({ 'vitest.config.ts': config() }).run()
    expect(result.tests).toMatchObject([{ project: 'as:chromium', logs: 'chromium\n', state: 'passed' }])
  })

  test('default to node, with a notice, where there is no browser', async () => {
    project.write({
      'vitest.config.ts': config(),
      'no-executables.cjs': `const fs = require('node:fs'), { accessSync } = fs
        fs.accessSync = (path, mode) => accessSync(mode === fs.constants.X_OK ? '/no/such/file' : path, mode)
        require('node:module').syncBuiltinESMExports()`,
    })
    const env = { NODE_OPTIONS: '--require ./no-executables.cjs', PLAYWRIGHT_BROWSERS_PATH: project.root }
    const result = await project.run([], { env })
    expect(result.tests).toMatchObject([{ project: 'as:node', logs: 'node\n', state: 'passed' }])
    expect(result.output.match(/No browser was found.*npx playwright install chromium/g)).toHaveLength(1)
  })

  test.each([
    [{ engins: [] }, 'options has no "engins". It takes: engines, include,'],
    [{ imports: 'absent.ts', engines: ['node'] }, 'absent.ts, which does not exist'],
  ])('a wrong option is refused at start-up: %j', async (options, message) => {
    const result = await project.write({ 'vitest.config.ts': config(options) }).run()
    expect(result.output).toContain(message)
    expect(result.code).toBe(1)
  })
})
