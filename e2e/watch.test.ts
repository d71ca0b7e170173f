import { execFileSync } from 'node:child_process'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { TWO_ENGINES, config, createProject, spec } from './run.ts'

const uses = (name, source) =>
  spec(`import { value } from './assembly/${source}'\ntest('${name}', () => console.log(value().toString()))`)
const FILES = {
  'asconfig.json': '{}',
  'imports.ts': `import { base } from './base.ts'\nexport default () => ({ one: { base: () => base } })`,
  'base.ts': 'export const base = 0',
  'assembly/one.ts': 'declare function base(): i32\nexport function value(): i32 { return base() + 1 }',
  'assembly/two.ts': `import { value as deep } from './deep'\nexport function value(): i32 { return deep() }`,
  'assembly/deep.ts': 'export function value(): i32 { return 2 }',
  'a.as.test.ts': uses('a', 'one'),
  'b.as.test.ts': uses('b', 'two'),
}

describe('watch mode', () => {
  const project = createProject({
    files: { ...FILES, 'vitest.config.ts': config({ engines: TWO_ENGINES, imports: 'imports.ts' }) },
  })
  let running
  /** What the next run printed or failed with, which must be the same in all engines. */
  async function next() {
    const { tests, files } = await running.nextReport()
    const lines = [
      ...tests.map(({ name, logs }) => `${name}=${logs.trim()}`),
      ...files.flatMap(({ file, errors }) => errors.map(({ name }) => `${file}: ${name}`)),
    ]
    const distinct = [...new Set(lines)].toSorted()
    expect(lines, running.output).toHaveLength(distinct.length * TWO_ENGINES.length)
    return distinct
  }
  beforeAll(async () => {
    running = project.start(['--watch'])
    expect(await next()).toEqual(['a=1', 'b=2'])
  })
  afterAll(() => running.stop())

  test.each([
    ['a source', { 'assembly/deep.ts': 'export function value(): i32 { return 3 }' }, ['b=3']],
    ['a test file', { 'a.as.test.ts': uses('renamed', 'one') }, ['renamed=1']],
    ['a module of the imports', { 'base.ts': 'export const base = 10' }, ['b=3', 'renamed=11']],
    ['the asconfig', { 'asconfig.json': '{ "options": { "runtime": "stub" } }' }, ['b=3', 'renamed=11']],
    [
      'a source into an error',
      { 'assembly/deep.ts': 'export function value(): i32 { return "" }' },
      ['b.as.test.ts: CompileError'],
    ],
    ['it back', { 'assembly/deep.ts': 'export function value(): i32 { return 4 }' }, ['b=4']],
    [
      'a new test file with a missing import',
      { 'c.as.test.ts': uses('c', 'three') },
      ['c.as.test.ts: CompileError'],
    ],
    ['the missing file', { 'assembly/three.ts': 'export function value(): i32 { return 5 }' }, ['c=5']],
    [
      'a first in-source test',
      {
        'assembly/three.ts': `export function value(): i32 { return 6 }\nif (isDefined(VITEST)) test('own', () => console.log('in'))`,
      },
      ['c=6', 'own=in'],
    ],
    [
      'a deleted source and test file',
      { 'c.as.test.ts': null, 'assembly/deep.ts': null },
      ['b.as.test.ts: CompileError'],
    ],
  ])('reruns exactly what depends on %s', async (_, change, expected) => {
    project.write(change)
    expect(await next()).toEqual(expected)
  })

  test('with the same engines', () => {
    expect(running.output.match(/^as:\w+ is /gm)).toHaveLength(TWO_ENGINES.length)
  })
})

test('vitest related and --changed find the dependent files', async () => {
  const project = createProject({
    files: {
      ...FILES,
      '.gitignore': 'node_modules',
      'vitest.config.ts': config({ engines: ['node'], imports: 'imports.ts' }),
    },
  })
  const names = async (...args) =>
    (await project.start([...args, '--run']).finished()).tests.map(({ name }) => name).toSorted()
  expect(await names('related', 'assembly/deep.ts')).toEqual(['b'])
  expect(await names('related', 'asconfig.json')).toEqual(['a', 'b'])

  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args], {
      cwd: project.root,
    })
  git('init', '--quiet')
  git('add', '.')
  git('commit', '--quiet', '--message=start')
  project.edit('assembly/one.ts', '+ 1', '+ 2')
  expect(await names('--changed')).toEqual(['a'])
})
