import { cpSync, existsSync, readdirSync, truncateSync, utimesSync } from 'node:fs'
import { beforeAll, describe, expect, test } from 'vitest'
import { config, createProject, spec } from '../run.ts'
import { createWorkspace } from '../support/workspace.ts'

const CACHE = 'node_modules/.cache/vitest-browser-assemblyscript'

describe('the build cache', () => {
  // Each test file has a name of its own, and one input that changes.
  const printing = (name, from) => ({
    [`${name}.as.test.ts`]: spec(
      `${from ? `import { VALUE } from '${from}'` : ''}\ntest('${name}', () => console.log(VALUE.toString()))`,
    ),
  })
  const transformed = (name, prelude, value) => ({
    ...printing(name),
    'asconfig.json': '{ "options": { "transform": ["./transform.mjs"] } }',
    'transform.mjs': `${prelude}
      export default class { afterParse(parser) { parser.parseFile('@global @lazy const VALUE = ' + ${value}, 'made.ts', true) } }`,
  })
  const constant = (value) => `@inline export const VALUE = ${value}`
  const plain = (name) => ({ ...printing(name, './value'), 'value.ts': constant(1) })
  const packages = {
    sources: {
      files: {
        ...plain('untouched'),
        ...printing('inlined', './inlined'),
        'inlined.ts': constant(1),
        ...printing('shadowed', './shadowed'),
        'shadowed/index.ts': constant(1),
        ...printing('packaged', 'shapes'),
        'node_modules/shapes/index.ts': constant(1),
      },
    },
    transform: { files: transformed('transform', 'const value = 1', 'value') },
    helper: {
      files: {
        ...transformed('helper', `import { value } from './helper.cjs'`, 'value'),
        'helper.cjs': 'exports.value = 1',
      },
    },
    data: {
      files: {
        ...transformed(
          'data',
          `import { readFileSync } from 'node:fs'`,
          `readFileSync(new URL('data.txt', import.meta.url), 'utf8')`,
        ),
        'data.txt': '1',
      },
    },
    variable: { files: transformed('variable', '', '(process.env.VALUE ?? 1)') },
    damaged: { files: plain('damaged') },
  }
  const workspace = createWorkspace(packages)

  /** What each file printed, and where its binary came from. */
  async function outcomes(where, args = [], env = {}) {
    const { tests, output, code } = await where.run(args, { env: { VITEST_AS_DEBUG: '1', ...env } })
    expect(code, output).toBe(0)
    const origin = (name) =>
      new RegExp(`compiling \\S*\\b${name}\\.as`).test(output) ? 'compiled' : 'cached'
    return Object.fromEntries(tests.map(({ name, logs }) => [name, `${logs.trim()} ${origin(name)}`]))
  }

  test('is filled by two runs at once, and can be carried to another path', async () => {
    const [all, one] = await Promise.all([outcomes(workspace), outcomes(workspace, ['untouched'])])
    // Either run may find what the other has just built.
    expect([all.untouched, one.untouched]).toContain('1 compiled')
    expect(Object.values({ ...all, untouched: '1 compiled' })).toEqual(Array(9).fill('1 compiled'))

    const other = createWorkspace(packages)
    for (const name of Object.keys(packages))
      cpSync(workspace.package(name).path(CACHE), other.package(name).path(CACHE), { recursive: true })
    expect(Object.values(await outcomes(other))).toEqual(Array(9).fill('1 cached'))
  })

  describe('after changes', () => {
    const folder = workspace.package('damaged').path(`${CACHE}/builds`)
    let after
    beforeAll(async () => {
      workspace.root.edit('transform/transform.mjs', 'value = 1', 'value = 2').write({
        'sources/inlined.ts': constant(2),
        'sources/shadowed.ts': constant(2),
        'sources/node_modules/shapes/index.ts': constant(2),
        'helper/helper.cjs': 'exports.value = 2',
        'data/data.txt': '2',
      })
      for (const name of readdirSync(folder)) truncateSync(`${folder}/${name}`, 1000)
      workspace.package('damaged').write({ [`${CACHE}/builds/old`]: '' })
      truncateSync(`${folder}/old`, 300 * 2 ** 20)
      utimesSync(`${folder}/old`, 0, 0)
      after = await outcomes(workspace, [], { VALUE: '2' })
    })

    test.for([
      ['an @inline constant', 'inlined'],
      ['a new file that an import now means', 'shadowed'],
      ['a package', 'packaged'],
      ['a transform', 'transform'],
      ['a module of a transform', 'helper'],
      ['a file that a transform reads', 'data'],
      ['a variable that a transform reads', 'variable'],
    ])('is not stale for %s', ([, name]) => expect(after[name]).toBe('2 compiled'))

    test('still serves what did not change', () => expect(after.untouched).toBe('1 cached'))

    test('rebuilds a damaged entry, and stays within its size', () => {
      expect(after.damaged).toBe('1 compiled')
      expect(existsSync(`${folder}/old`)).toBe(false)
    })
  })

  test('is left alone with cache: false', async () => {
    workspace.root.edit('vitest.config.ts', '{"engines"', '{"cache":false,"engines"')
    expect(await outcomes(workspace, ['untouched'])).toEqual({ untouched: '1 compiled' })
  })
})

describe('the result cache', () => {
  const project = createProject({
    files: {
      'vitest.config.ts': config({
        engines: ['chromium', 'node'],
        resultCache: true,
        imports: 'imports.js',
      }),
      'imports.js': 'export default () => ({ value: { offset: () => 0 } })',
      'assembly/value.ts':
        'declare function offset(): i32\nexport function value(): i32 {\n  return 1 + offset()\n}',
      'a.as.test.ts': spec(`import { value } from './assembly/value'
test('a', () => { console.log('ran'); expect(value()).toBe(1); expect(value()).toMatchAcrossEngines() })
test('other', () => {})`),
      'b.as.test.ts': spec(`test('b', () => expect(1).toMatchSnapshot())`),
      'c.as.test.ts': spec(`test('c', () => expect(pixels([1], 1, 1)).toMatchScreenshot())`),
    },
  })
  const run = async (...args) => {
    const result = await project.run(['--coverage', '--coverage.reporter=json', ...args])
    const cached = result.tests
      .filter(({ meta, name }) => meta.cached && name !== 'other')
      .map(({ name }) => name)
      .toSorted()
      .join('')
    return { ...result, cached }
  }
  const coverage = () => project.read('coverage/coverage-final.json')

  test('replays whole files that passed, with output and coverage, and starts no browser', async () => {
    expect((await run('-u')).code).toBe(0)
    expect((await run('-t', '^[abc]$')).cached).toBe('')
    expect((await run()).cached).toBe('bbcc')
    const measured = coverage()
    const replayed = await run()
    expect(replayed).toMatchObject({ cached: 'aabbcc', code: 0 })
    expect(replayed.test('a').logs).toBe('ran\n')
    expect(replayed.output).toContain('6 of 6 AssemblyScript test files were replayed')
    expect(replayed.output).not.toMatch(/as:\w+ is /)
    expect(coverage()).toBe(measured)
  })

  test('runs a file again when its snapshot or baseline changes', async () => {
    const folder = '__screenshots__/c.as.test.ts'
    const [baseline] = readdirSync(project.path(folder))
    project
      .edit('__snapshots__/b.as.test.ts.snap', '= `1`', '= `2`')
      .write({ [`${folder}/${baseline}`]: 'damaged' })
    expect(await run()).toMatchObject({ cached: 'aa', code: 1 })
  })

  test('or a source, and never replays a failure', async () => {
    project.edit('assembly/value.ts', '1 + offset()', 'offset() + 1')
    const result = await run()
    expect(result).toMatchObject({ cached: '', code: 1 })
    expect(['a', 'b', 'c'].map((name) => result.test(name).state)).toEqual(['passed', 'failed', 'failed'])
  })

  test('or an option, or the imports module', async () => {
    expect(await run('a.as', '--testTimeout=9999')).toMatchObject({ cached: '', code: 0 })
    project.edit('imports.js', '=> 0', '=> 1')
    expect(await run('a.as', '--testTimeout=9999')).toMatchObject({ cached: '', code: 1 })
  })
})
