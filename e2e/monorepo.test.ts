import { beforeAll, describe, expect, test } from 'vitest'
import { ENGINES, config, createProject, spec, verdicts } from './run.ts'
import { descendants } from './support/processes.ts'

const PLAIN = Array.from({ length: 11 }, (_, index) => `plain${index}`)
const BUILDS = [
  ...ENGINES,
  { engine: 'chromium', name: 'release', target: 'release' },
  { engine: 'node', name: 'simd', target: 'release', compilerFlags: ['--enable', 'simd', '--use', 'FLAG=2'] },
  { engine: 'webkit', name: 'release too', target: 'release' },
]
const NAMES = BUILDS.map((each) => each.name ?? each)

const project = createProject({
  name: 'Dropbox (Personal) [1]',
  files: {
    'vitest.config.ts': `export default { test: {
      projects: ['packages/*'],
      coverage: { include: ['**/lib/*.ts'], reporter: ['json'], reportOnFailure: true },
    } }`,
    ...Object.fromEntries(
      PLAIN.flatMap((name) => [
        [`packages/${name}/vitest.config.ts`, config({ engines: ['chromium'] }, { name })],
        [`packages/${name}/a.as.test.ts`, spec(`test('in ${name}', () => expect(1).toBe(1))`)],
      ]),
    ),

    // Its pattern would match this package's JavaScript test too, if it began there.
    'packages/specs/vitest.config.ts': config({
      engines: ['node'],
      include: ['**/*.spec.ts'],
      imports: 'host.js',
    }),
    'packages/specs/host.js': 'export default () => ({ host: { id: () => 1 } })',
    'packages/specs/a.spec.ts': spec(`\n@external('host', 'id') declare function id(): i32
      test('own imports', () => expect(id()).toBe(1))`),
    'packages/web/a.spec.ts': `import { test } from 'vitest'\ntest('JavaScript', () => {})`,

    'packages/builds/vitest.config.ts': config(
      { engines: BUILDS, compilerFlags: ['--use', 'FLAG=1'] },
      { name: 'builds' },
    ),
    'packages/builds/asconfig.json': '{ "targets": { "release": { "optimizeLevel": 3, "noAssert": true } } }',
    'packages/builds/lib/sum.ts': `export function sum(a: i32, b: i32): i32 {
  if (ASC_FEATURE_SIMD) return i32x4.extract_lane(i32x4.add(i32x4.splat(a), i32x4.splat(b)), 0)
  return a + b
}`,
    'packages/builds/a.as.test.ts': spec(`import { sum } from './lib/sum'
test('its build', () => console.log(\`\${ASC_OPTIMIZE_LEVEL} \${FLAG}\`))
test('the same sum', () => expect(sum(2, 3)).toMatchAcrossEngines())
test('another level', () => expect(ASC_OPTIMIZE_LEVEL).toMatchAcrossEngines())
const isNode = currentEngine() == 'node' && !ASC_FEATURE_SIMD
test.each<i32>(isNode ? [1, 2] : [2], 'row %s', (row) => expect(row).toMatchAcrossEngines())
if (isNode) test('twice', () => expect(1).toMatchAcrossEngines())
test('twice', () => expect(2).toMatchAcrossEngines())
test.runIf(isNode, 'skipped elsewhere', () => expect(3).toMatchAcrossEngines())
if (currentEngine() == 'firefox') test.fails('in one alone', () => expect(4).toMatchAcrossEngines())`),
  },
})

describe('a monorepo, in a folder named like a glob', () => {
  let result
  const browsers = new Set()
  const inBuild = (name, title) =>
    result.tests.filter((each) => each.project === `builds (as:${name})` && each.name === title)

  beforeAll(async () => {
    const running = project.start(['run', '--coverage'], { env: { VITEST_AS_DEBUG: '1' } })
    const watch = setInterval(() => {
      for (const { pid, command } of process.platform === 'linux' ? descendants(running.child.pid) : [])
        if (command.includes('--remote-debugging-pipe') && !command.includes('--type='))
          browsers.add(/--user-data-dir=(\S+)/.exec(command)?.[1] ?? pid)
    }, 500)
    result = await running.finished()
    clearInterval(watch)
  })

  test('runs the tests of every package, each with its own settings', () => {
    const others = result.tests.filter((each) => !each.project.startsWith('builds'))
    expect(verdicts({ tests: others }), result.output).toEqual(
      [
        ...PLAIN.map((name) => `${name} (as:chromium) > in ${name}: passed`),
        'specs (as:node) > own imports: passed',
        'web > JavaScript: passed',
      ].toSorted(),
    )
    expect(result.files.flatMap(({ errors }) => errors)).toEqual([])
  })

  test('starts one browser for each setting, and says each thing once', () => {
    expect(result.output.match(/(?<=launching )\w+(?= took)/g).toSorted()).toEqual([
      'chromium',
      'firefox',
      'webkit',
    ])
    if (process.platform === 'linux') expect(browsers.size).toBe(1)
    expect(result.output.match(/(?<=^as:).*(?= is )/gm).toSorted()).toEqual(NAMES.toSorted())
    expect(result.output).not.toContain('MaxListenersExceededWarning')
  })

  test('gives an engine its own target and flags, and compiles equal builds once', () => {
    expect(NAMES.map((name) => inBuild(name, 'its build')[0].logs.trim())).toEqual([
      ...Array(4).fill('0 1'),
      '3 1',
      '3 2',
      '3 1',
    ])
    expect(result.output.match(/compiling a\.as\.test\.ts took/g)).toHaveLength(PLAIN.length + 3)
  })

  test.each(NAMES)('compares builds in %s', (name) => {
    expect(inBuild(name, 'the same sum')[0].state).toBe('passed')
    expect(inBuild(name, 'another level')[0].errors[0].message).toMatch(/node +0\n +release +3\n/)
  })

  test('pairs tests by what they are, and fails one that no other engine declares', () => {
    for (const name of NAMES) {
      expect(inBuild(name, 'row 2')[0].state).toBe('passed')
      expect(inBuild(name, 'twice').at(-1).state).toBe('passed')
    }
    for (const [name, title, line] of [
      ['node', 'row 1', 6],
      ['node', 'twice', 7],
      ['firefox', 'in one alone', 10],
    ]) {
      expect(inBuild(name, title)[0]).toMatchObject({
        state: 'failed',
        errors: [{ message: expect.stringContaining(`only ${name} declares this test`), frames: [{ line }] }],
      })
    }
    expect(inBuild('node', 'skipped elsewhere')[0]).toMatchObject({
      state: 'passed',
      annotations: [{ type: 'warning' }],
    })
  })

  test('sums coverage across builds, of a file that only coverage.include names', () => {
    const report = JSON.parse(project.read('coverage/coverage-final.json'))
    expect(Object.values(report)).toMatchObject([
      { path: project.path('packages/builds/lib/sum.ts'), f: { 0: 7 }, b: { 0: [1, 6] } },
    ])
  })
})
