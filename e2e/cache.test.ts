import { cpSync, readdirSync, truncateSync, utimesSync, existsSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { config, createProject, spec } from './run.ts'

const CACHE = 'node_modules/.cache/vitest-browser-assemblyscript'
const DEBUG = { env: { VITEST_AS_DEBUG: '1' } }

describe('the build cache', () => {
  const files = {
    'vitest.config.ts': config({ engines: ['node'] }),
    'asconfig.json': '{ "options": { "transform": ["./transform.mjs"] } }',
    'transform.mjs': `import { readFileSync } from 'node:fs'
      import { helper } from './helper.cjs'
      export default class { afterParse(parser) {
        const sum = helper + Number(readFileSync('data.txt', 'utf8')) + Number(process.env.EXTRA ?? 0) + 0
        parser.parseFile('@global @lazy const MADE = ' + sum, 'made.ts', true)
      } }`,
    'helper.cjs': 'exports.helper = 10',
    'data.txt': '100',
    'constants/index.ts': '@inline export const LOCAL = 1',
    'node_modules/shapes/index.ts': 'export const PACKAGED = 4',
    'a.as.test.ts': spec(
      `import { LOCAL } from './constants'\nimport { PACKAGED } from 'shapes'\ntest('a', () => console.log(\`\${LOCAL} \${PACKAGED} \${MADE}\`))`,
    ),
  }
  const project = createProject({ files })
  const outcome = async (where = project, env = {}) => {
    const { tests, output } = await where.run([], { env: { ...DEBUG.env, ...env } })
    expect(tests, output).toHaveLength(1)
    return `${tests[0].logs.trim()} ${output.includes('compiling a.as') ? 'compiled' : 'cached'}`
  }

  test('is filled by two runs at once, and then used', async () => {
    expect(await Promise.all([outcome(), outcome()])).toEqual(['1 4 110 compiled', '1 4 110 compiled'])
    expect(await outcome()).toBe('1 4 110 cached')
  })

  test('can be carried to another path', async () => {
    const other = createProject({ files, name: 'elsewhere' })
    cpSync(project.path(CACHE), other.path(CACHE), { recursive: true })
    expect(await outcome(other)).toBe('1 4 110 cached')
  })

  test.each([
    ['an @inline constant', { 'constants/index.ts': '@inline export const LOCAL = 2' }, '2 4 110'],
    ['a new file that an import now means', { 'constants.ts': 'export const LOCAL = 3' }, '3 4 110'],
    ['a package', { 'node_modules/shapes/index.ts': 'export const PACKAGED = 5' }, '3 5 110'],
    ['a transform', { 'transform.mjs': files['transform.mjs'].replace('+ 0\n', '+ 1\n') }, '3 5 111'],
    ['a module of a transform', { 'helper.cjs': 'exports.helper = 20' }, '3 5 121'],
    ['a file that a transform reads', { 'data.txt': '200' }, '3 5 221'],
  ])('is not stale after a change of %s', async (_, change, printed) => {
    expect(await outcome(project.write(change))).toBe(`${printed} compiled`)
  })

  test('nor of a variable that a transform reads', async () => {
    expect(await outcome(project, { EXTRA: '1000' })).toBe('3 5 1221 compiled')
  })

  test('rebuilds a damaged entry, and stays within its size', async () => {
    const folder = project.path(`${CACHE}/builds`)
    for (const name of readdirSync(folder)) truncateSync(`${folder}/${name}`, 1000)
    project.write({ [`${CACHE}/builds/old`]: '' })
    truncateSync(`${folder}/old`, 300 * 2 ** 20)
    utimesSync(`${folder}/old`, 0, 0)
    expect(await outcome(project, { EXTRA: '1000' })).toBe('3 5 1221 compiled')
    expect(existsSync(`${folder}/old`)).toBe(false)
  })

  test('is left alone with cache: false', async () => {
    expect(
      await outcome(project.write({ 'vitest.config.ts': config({ engines: ['node'], cache: false }) }), {
        EXTRA: '1000',
      }),
    ).toBe('3 5 1221 compiled')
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
    const result = await project.run(['--coverage', ...args])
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

  test('runs a file again when its snapshot or baseline changes, and never replays a failure', async () => {
    const folder = '__screenshots__/c.as.test.ts'
    const [baseline] = readdirSync(project.path(folder))
    project
      .edit('__snapshots__/b.as.test.ts.snap', '= `1`', '= `2`')
      .write({ [`${folder}/${baseline}`]: 'damaged' })
    for (let round = 0; round < 2; round++) expect(await run()).toMatchObject({ cached: 'aa', code: 1 })
  })

  test('and when an option, a source or the imports module changes', async () => {
    expect((await run('a.as', '--testTimeout=999')).cached).toBe('')
    project.edit('assembly/value.ts', '1 + offset()', 'offset() + 1')
    expect(await run('a.as', '--testTimeout=999')).toMatchObject({ cached: '', code: 0 })
    project.edit('imports.js', '=> 0', '=> 1')
    expect(await run('a.as', '--testTimeout=999')).toMatchObject({ cached: '', code: 1 })
  })
})
