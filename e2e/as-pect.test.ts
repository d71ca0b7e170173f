import { execFile } from 'node:child_process'
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { DECLARATIONS, ROWS } from './oracles/as-pect-table.ts'
import { readVerdicts, sourceOf } from './oracles/verdict-table.ts'
import { REPO, config, createProject } from './run.ts'

// The matchers are the same JavaScript in every engine, so one is enough unless E2E_ENGINE names another.
const engines = [process.env.E2E_ENGINE ?? 'node']
const PACKAGES = join(REPO, 'node_modules/@as-pect')

/** as-pect's transform needs asc 0.27, which is installed inside it. A copy of the command is given that one too. */
function runAsPect(project) {
  cpSync(join(PACKAGES, 'cli'), project.path('cli'), { recursive: true })
  mkdirSync(project.path('cli/node_modules'), { recursive: true })
  symlinkSync(
    join(PACKAGES, 'transform/node_modules/assemblyscript'),
    project.path('cli/node_modules/assemblyscript'),
    'junction',
  )
  return new Promise((resolve) =>
    execFile(
      process.execPath,
      ['cli/lib/test.js'],
      { cwd: project.root, timeout: 280_000 },
      (_, stdout, stderr) => resolve(stdout + stderr),
    ),
  )
}

let ours, theirs
beforeAll(async () => {
  const project = createProject({
    fixture: 'as-pect',
    files: {
      'vitest.config.ts': config(
        { compat: 'as-pect', include: ['assembly/__tests__/**/*.spec.ts'], engines },
        { include: [], testTimeout: 0 },
      ),
      'assembly/__tests__/all.spec.ts': `import './order'${DECLARATIONS}${sourceOf(ROWS)}`,
    },
  })
  ;[ours, theirs] = await Promise.all([project.run(), runAsPect(project)])
})

test('every matcher gives as-pect’s verdict', () => {
  const wanted = readVerdicts(ROWS, theirs)
  const wrong = readVerdicts(ROWS, ours.output).filter(({ passed }, index) => passed !== wanted[index].passed)
  expect(wrong.map(({ text, passed }) => `${text} ${passed ? 'passed' : 'failed'}`)).toEqual([])
})

test('the table has a pass and a failure of each of as-pect’s matchers', () => {
  const source = readFileSync(join(PACKAGES, 'assembly/assembly/internal/Expectation.ts'), 'utf8')
  const names = source.match(/(?<=public )to\w+/g).filter((name) => name !== 'toMatchSnapshot')
  const assertions = readVerdicts(ROWS, theirs)
  for (const name of names) {
    const seen = assertions.filter(({ call }) => call.startsWith(`${name}(`))
    expect(new Set(seen.map(({ negated, passed }) => `${negated} ${passed}`)).size, name).toBe(4)
  }
})

test('the same tests run, with the same verdicts', () => {
  const wanted = theirs.match(/(?<=^verdict ).*/gm)
  expect(wanted.filter((line) => line.endsWith('failed'))).toHaveLength(3)
  expect(
    ours.tests.map(({ name, state }) => `${name}: ${state}`),
    ours.output,
  ).toEqual(wanted)
  expect([...ours.files, ...ours.suites].flatMap(({ errors }) => errors)).toEqual([])
  expect(ours.code).toBe(1)
})
