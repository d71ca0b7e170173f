import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { config, createProject, verdicts } from '../run.ts'
import { FRAMES, expectFrames, hitsOf } from '../support/bindings.ts'
import { chromiumPath } from '../support/chromium.ts'

/** A binary without its custom sections, which only name things. */
function programOf(bytes) {
  const sections = []
  for (let at = 8; at < bytes.length;) {
    const start = at++
    let size = 0
    for (let shift = 0, more = true; more; shift += 7) {
      size += (bytes[at] & 0x7f) << shift
      more = bytes[at++] > 0x7f
    }
    at += size
    if (bytes[start] !== 0) sections.push(bytes.toString('hex', start, at))
  }
  return sections
}

const project = createProject({ fixture: 'bindings' })

test('browser mode in Firefox and WebKit shows AssemblyScript lines', async () => {
  const result = await project.run(['--config=vitest.others.config.ts'])
  const passing = result.tests.filter(({ file }) => !file.includes('errors'))
  expect(
    passing.map(({ state }) => state),
    result.output,
  ).toEqual(Array(6).fill('passed'))
  for (const name of ['others (firefox)', 'others (webkit)']) expectFrames(result.output, name, FRAMES)
})

test('the program tested is, byte for byte, the one that asc writes', async () => {
  const result = await project
    .write({
      'vitest.one.config.ts': config(
        {
          engines: ['node'],
          compilerFlags: ['--noAssert'],
          bindings: { 'build/release.js': 'assembly/index.ts' },
        },
        { include: ['copy.test.js'] },
      ),
      'copy.test.js': `import { readFile, writeFile } from 'node:fs/promises'
        import { test } from 'vitest'
        test('copy', async () => writeFile('tested.bin', await readFile('build/release.wasm')))`,
    })
    .run(['--config=vitest.one.config.ts'])
  expect(result.code, result.output).toBe(0)
  execFileSync(process.execPath, ['node_modules/assemblyscript/bin/asc.js', 'assembly/index.ts'], {
    cwd: project.root,
  })
  const [tested, shipped] = ['tested.bin', 'build/release.wasm'].map((file) =>
    programOf(readFileSync(project.path(file))),
  )
  expect(shipped.length).toBeGreaterThan(5)
  expect(tested).toEqual(shipped)
})

test('shards that a filter leaves without an engine merge into one coverage report', async () => {
  for (const name of ['shared', 'as:node'])
    await project
      .start(
        [
          'run',
          '--coverage',
          `--project=${name}`,
          '--reporter=blob',
          `--outputFile=.vitest-reports/${name.at(-1)}.json`,
        ],
        { reporter: false },
      )
      .finished()
  const merged = await project
    .write({ coverage: null })
    .run(['--merge-reports', '--coverage', '--project=shared', '--project=as:node'])
  expect(
    verdicts(merged).map((line) => line.split(': ').at(-1)),
    merged.output,
  ).toEqual(Array(4).fill('passed'))
  expect(hitsOf(project)).toMatchObject({
    'assembly/numbers.ts': [[7, 4], [[6, 1]]],
    'assembly/unused.ts': [[0], []],
  })
  expect(Object.keys(hitsOf(project))).not.toContain('build/release.js')
})

test("a compile error reaches browser mode with asc's message, under a filter that leaves out the plugin", async () => {
  const executablePath = await chromiumPath()
  const env = executablePath ? { CHROMIUM_PATH: executablePath } : {}
  const result = await project
    .edit('assembly/numbers.ts', 'x < 0', 'y < 0')
    .run(['--project=browser*'], { env })
  expect(
    result.files.map(({ state }) => state),
    result.output,
  ).toEqual(Array(3).fill('failed'))
  expect(result.output).toContain("CompileError: ERROR TS2304: Cannot find name 'y'")
  expect(result.output).not.toMatch(/does not provide an export|Failed to fetch/)
})
