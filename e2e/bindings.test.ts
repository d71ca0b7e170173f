import { readdirSync } from 'node:fs'
import { beforeAll, describe, expect, test } from 'vitest'
import { REPO, createProject, verdicts } from './run.ts'
import { FRAMES, expectFrames, hitsOf } from './support/bindings.ts'
import { chromiumPath } from './support/chromium.ts'

const executablePath = await chromiumPath()
const env = executablePath ? { CHROMIUM_PATH: executablePath } : {}

describe('JavaScript tests of the built module, in every pool and in browser mode', () => {
  const PROJECTS = ['browser (chromium)', 'forks', 'shared', 'vmForks', 'vmThreads']
  // One build is stale and the other is absent.
  const STALE = { 'build/embedded.js': "throw new Error('stale')", 'build/embedded.wasm': 'stale' }
  const project = createProject({ fixture: 'bindings', files: STALE })
  let result
  beforeAll(
    async () => void (result = await project.run(['--coverage', '--coverage.provider=istanbul'], { env })),
  )

  test('get fresh builds, however they import them', () => {
    const passing = result.tests.filter(({ file }) => /(imports|raw)\.test/.test(file))
    expect(passing.map((each) => `${each.project} ${each.state}`).toSorted(), result.output).toEqual(
      PROJECTS.flatMap((name) => Array(3).fill(`${name} passed`)),
    )
    expect(result.files.flatMap(({ errors, meta }) => [...errors, ...Object.keys(meta)])).toEqual([])
  })

  test('leave the disk alone', () => {
    const files = readdirSync(project.path('build')).map((name) => `build/${name}`)
    expect(Object.fromEntries(files.map((file) => [file, project.read(file)]))).toEqual(STALE)
  })

  test.each(['forks', 'browser (chromium)'])('show AssemblyScript lines in %s', (name) => {
    expectFrames(result.output, name, { ...FRAMES, cause: FRAMES.trap })
    expect(result.output).toMatch(/ 7\| {3}return rounded \/ b \/\/ trap\n +\| {10}\^/)
  })

  test('count in the coverage, summed with the AssemblyScript tests', () => {
    // Each project calls sign(-1) six times, in five instances. The AssemblyScript test calls sign(5).
    // Two projects run the failing tests, where three calls of ratio trap, one of them in a start function.
    expect(hitsOf(project)).toEqual({
      'assembly/embedded.ts': [[20], []],
      'assembly/index.ts': [[14, 4, 2], [[7, 7]]],
      'assembly/numbers.ts': [[31, 26], [[30, 1]]],
      'assembly/unused.ts': [[0], []],
      'src/host.js': [[7], [[2, 5]]],
      'src/wrapper.js': [[5], []],
    })
  })
})

describe("the example from asinit's layout", () => {
  const project = createProject({ fixture: `${REPO}examples/asinit` }).write({
    'test/other.test.js': "import { test } from 'vitest'\ntest('other', () => {})",
    'test/caught.test.js': `import { test } from 'vitest'
      test('falls back', () => import('../build/debug.js').catch(() => {}))`,
  })
  // One target answers these questions, at half the compiling.
  project.edit('vitest.config.js', "        'build/release.js': 'assembly/index.ts',\n", '')
  project.edit('test/initials.test.js', 'build/release.js', 'build/debug.js')
  const filesOf = ({ files }) => files.map(({ file, state }) => `${file} ${state}`).toSorted()
  const importers = (state) => ['add', 'caught', 'initials'].map((name) => `test/${name}.test.js ${state}`)

  test('follows its sources in watch mode, and starts no engine', async () => {
    const running = project.start([
      '--watch',
      '--coverage',
      '--coverage.reporter=json',
      '--coverage.reportOnFailure',
    ])
    try {
      expect(filesOf(await running.nextReport()), running.output).toEqual([
        ...importers('passed'),
        'test/other.test.js passed',
      ])
      await running.until(() => running.output.includes('Waiting for file changes'), 'the first run end')

      project.edit('assembly/index.ts', 'a + b', 'a + c')
      const broken = await running.nextReport()
      expect(filesOf(broken)).toEqual(importers('failed'))
      for (const { errors } of broken.files)
        expect(errors).toMatchObject([
          {
            message: expect.stringContaining("Cannot find name 'c'"),
            frames: [{ file: 'assembly/index.ts', line: 2 }],
          },
        ])

      project.write({ 'assembly/sum.ts': 'export function sum(a: i32, b: i32): i32 {\n  return a - b\n}' })
      project.edit('assembly/index.ts', 'a + c\n}', "sum(a, b)\n}\nimport { sum } from './sum'")
      expect(verdicts(await running.nextReport())).toContain(' > add: failed')

      project.edit('assembly/sum.ts', 'a - b', 'b + a')
      expect(filesOf(await running.nextReport())).toEqual(importers('passed'))
      await running.until(
        () => running.output.split(/(?:Waiting|Watching) for file changes/).length > 4,
        'the last run end',
      )
      expect(hitsOf(project)).toEqual({
        'assembly/index.ts': [[1, 2, 3], [[1, 1]]],
        'assembly/sum.ts': [[1], []],
      })
      expect(running.output).not.toMatch(/as:\w+ is |No browser/)
    } finally {
      await running.stop()
    }
  })

  test('is found by related, from the build cache', async () => {
    const env = { VITEST_AS_DEBUG: '1' }
    const result = await project
      .start(['related', '--run', '--coverage', 'assembly/sum.ts'], { env })
      .finished()
    expect(filesOf(result), result.output).toEqual(importers('passed'))
    expect(result.output).toContain('found assembly/index.ts in the build cache')
  })

  test('is refused with a key that no target writes', async () => {
    const result = await project.edit('vitest.config.js', "'build/debug.js'", "'dist/debug.js'").run()
    expect(result.output).toContain(
      "options.bindings['dist/debug.js']: no target of the asconfig has the outFile",
    )
    expect(result.code).toBe(1)
  })
})
