import { beforeAll, describe, expect, test } from 'vitest'
import { hitsByLine, readCoverage, statedHits } from './fixtures/coverage-report.ts'
import { ENGINES, config, createProject, scratchFolder } from './run.ts'

const PASSING = ['in-source', 'portable', 'shapes', 'state', 'unused'].map((name) => `assembly/${name}.ts`)
const JAVASCRIPT = ['src/greet.ts', 'src/lonely.ts']
const OUTSIDE_SOURCES = 'test/helper.ts'
const NO_FAULTS = { 'assembly/faults.ts': null, 'assembly/faults.as.test.ts': null }

const cache = scratchFolder('cache')

function coverageProject(coverage = {}, files = NO_FAULTS, engines = ['node']) {
  const settings = { enabled: true, reporter: ['json'], exclude: ['**/vendor/**'], ...coverage }
  return createProject({
    fixture: 'coverage',
    cache,
    files: { 'vitest.config.ts': config({ engines }, { coverage: settings }), ...files },
  })
}

function expectStatedHits(project, files, engines = 1) {
  const report = readCoverage(project)
  for (const file of files)
    expect(hitsByLine(report[file]), file).toEqual(statedHits(project.read(file), engines))
}

const filesOf = (project) => Object.keys(readCoverage(project)).toSorted()

describe('with the v8 provider, in every engine', () => {
  let project, run

  beforeAll(async () => {
    const reporter = ['text', 'json', 'lcov']
    project = coverageProject({ include: ['**/*.ts'], reporter, reportOnFailure: true }, {}, ENGINES)
    run = await project.run()
  })

  test('sums tests and engines; top-level code and beforeAll count once a file and engine', () => {
    expectStatedHits(project, PASSING, ENGINES.length)
  })

  test('keeps what a test covered before it failed, trapped, threw or timed out', () => {
    const failed = run.tests.filter(({ state }) => state === 'failed').map(({ name }) => name)
    expect(failed.toSorted()).toEqual(
      ['fails', 'hangs', 'throws', 'traps'].flatMap((name) => ENGINES.map(() => name)),
    )
    expectStatedHits(project, ['assembly/faults.ts'], ENGINES.length)
  })

  test('lists the sources, the JavaScript and what coverage.include adds, and nothing else', () => {
    expect(filesOf(project)).toEqual(['assembly/faults.ts', ...PASSING, ...JAVASCRIPT, OUTSIDE_SOURCES])
    expect(hitsByLine(readCoverage(project)['src/greet.ts'])).toEqual({ 1: 'f1', 2: 's1 b1/0' })
    expect(hitsByLine(readCoverage(project)['src/lonely.ts'])).toEqual({ 1: 'f0 s0 s0' })
    expect(run.output).not.toMatch(/Failed to parse|Unhandled/)
  })

  test('feeds the text, lcov and html reporters', () => {
    expect(run.output).toMatch(/unused\.ts +\| +0 \| +0 \| +0 \| +0 \| 1-5/)
    expect(run.output).toMatch(/shapes\.ts .* 16,22-27/)
    expect(project.read('coverage/lcov.info')).toMatch(/SF:assembly\/shapes\.ts\n[^]*FNDA:12,square\n/)
    expect(project.read('coverage/lcov-report/assembly/shapes.ts.html')).toMatch(
      /title="statement not covered" *> *return 'big' *<\/span>/,
    )
  })
})

test('works with the istanbul provider, and holds each file to the thresholds', async () => {
  const thresholds = { perFile: true, functions: 70 }
  const project = coverageProject({ provider: 'istanbul', include: ['**/*.ts'], thresholds })
  const { code, output, tests } = await project.run()
  expect(tests.map(({ state }) => state)).toEqual(Array(7).fill('passed'))
  expect(filesOf(project)).toEqual([...PASSING, ...JAVASCRIPT, OUTSIDE_SOURCES])
  expectStatedHits(project, PASSING)
  expect(output.match(/(?<=threshold \(70%\) for ).*/g).toSorted()).toEqual([
    'assembly/unused.ts',
    'src/lonely.ts',
  ])
  expect(code).toBe(1)
})

test('works with no JavaScript, and obeys coverage.include and ignoreClassMethods', async () => {
  const include = ['assembly/s*.ts']
  const project = coverageProject(
    { include, ignoreClassMethods: ['debug'], thresholds: { lines: 60 } },
    {
      ...NO_FAULTS,
      src: null,
      'assembly/stack.ts': 'class Stack {\n  debug(n: i32 = 0): i32 { return n }\n  pop(): void {} // f0\n}',
    },
  )
  const { code, output } = await project.run()
  expect(code, output).toBe(0)
  expect(filesOf(project)).toEqual(['assembly/shapes.ts', 'assembly/stack.ts', 'assembly/state.ts'])
  expectStatedHits(project, ['assembly/stack.ts'])
})

test('sums two plugin instances in test.projects', async () => {
  const project = coverageProject().write({
    'vitest.config.ts': `import { assemblyscript } from 'vitest-browser-assemblyscript'
      const project = (name, compilerFlags) =>
        ({ plugins: [assemblyscript({ engines: ['node'], compilerFlags })], test: { name } })
      export default { test: {
        projects: [project('default', []), project('stub', ['--runtime', 'stub'])],
        coverage: { enabled: true, reporter: ['json'], exclude: ['**/vendor/**'] },
      } }`,
  })
  const { code, output } = await project.run()
  expect(code, output).toBe(0)
  expect(filesOf(project)).toEqual([...PASSING, 'src/greet.ts'])
  expectStatedHits(project, PASSING, 2)
})

test('merges shards', async () => {
  const project = coverageProject()
  for (const shard of ['1/2', '2/2']) {
    const { code, output } = await project.run([`--shard=${shard}`, '--reporter=blob'])
    expect(code, output).toBe(0)
    expect(PASSING.map((file) => hitsByLine(readCoverage(project)[file]))).not.toEqual(
      PASSING.map((file) => statedHits(project.read(file))),
    )
  }
  const { code, output } = await project.run(['--merge-reports'])
  expect(code, output).toBe(0)
  expect(filesOf(project)).toEqual([...PASSING, 'src/greet.ts'])
  expectStatedHits(project, PASSING)
})

test('fails by name for a source that it cannot measure, and reports the others', async () => {
  const project = coverageProject({}, { ...NO_FAULTS, 'assembly/broken.ts': '\nexport function (' })
  const { code, output } = await project.run()
  expect(output).toMatch(/No coverage for assembly\/broken\.ts: line 2 does not parse/)
  expect(code).toBe(1)
  expectStatedHits(project, PASSING)
})

test('says what to install for a provider that it cannot extend', async () => {
  const project = coverageProject({ provider: 'custom', customProviderModule: './provider.js' }).write({
    'provider.js': `let options
      export default { getProvider: () => ({
        name: 'mine', initialize: (vitest) => (options = vitest.config.coverage), resolveOptions: () => options,
      }) }`,
  })
  const { code, output } = await project.run()
  expect(output).toMatch(/provider "mine"\. Install @vitest\/coverage-v8 or/)
  expect(code).toBe(1)
})

// These come last, as their edits replace builds in the cache.
test.each([
  [true, ['assembly/shapes.ts', 'assembly/state.ts']],
  [false, [...PASSING, 'src/greet.ts']],
])('replaces the counts of a rerun in watch mode, with cleanOnRerun: %s', async (cleanOnRerun, files) => {
  const project = coverageProject({ cleanOnRerun, reportOnFailure: true, reporter: ['json', 'text-summary'] })
  const watch = project.start(['watch'])
  const reports = (count) =>
    watch.until(() => watch.output.split('Coverage summary').length > count, 'coverage')
  try {
    await reports(1)
    project.edit(
      'assembly/state.ts',
      '  level = 1 // s1',
      '  level = 2 // s1\n  if (level) level-- // s1 s1 b1/0',
    )
    await reports(2)
    expect(filesOf(project)).toEqual(files)
    expectStatedHits(project, cleanOnRerun ? ['assembly/state.ts'] : PASSING)
  } finally {
    await watch.stop()
  }
})
