import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { API, config, createProject } from '../run.ts'

const CONFIG = config({ compat: 'as-pect', include: ['assembly/__tests__/**/*.spec.ts'], engines: ['node'] })
const INCLUDE = 'assembly/__tests__/deep/a.include.ts'
const declare = (name) => `it('${name}', () => {})`

describe('watch mode and the build cache follow what as-pect adds to a build', () => {
  const project = createProject({
    files: {
      'vitest.config.ts': CONFIG,
      'asconfig.json': '{ "options": { "use": ["LEVEL=1"] } }',
      'assembly/__tests__/a.spec.ts': `it('level ' + LEVEL.toString(), () => {})`,
      'assembly/entry.ts': declare('an entry'),
    },
  })
  let running
  const next = async () => (await running.nextReport()).tests.map(({ name }) => name)
  beforeAll(async () => {
    running = project.start(['--watch'])
    expect(await next()).toEqual(['level 1'])
  })
  afterAll(() => running.stop())

  const asconfig = {
    entries: ['./node_modules/@as-pect/assembly/assembly/index.ts', './assembly/entry.ts'],
    targets: { noCoverage: { transform: '@as-pect/transform', use: ['LEVEL=2', 'ASC_RTRACE=1'] } },
  }
  test.each([
    ['a new include file', { [INCLUDE]: declare('new') }, ['level 1', 'new']],
    ['a changed one', { [INCLUDE]: declare('changed') }, ['level 1', 'changed']],
    ['a deleted one', { [INCLUDE]: null }, ['level 1']],
    ['a new asconfig', { 'as-pect.asconfig.json': JSON.stringify(asconfig) }, ['level 2', 'an entry']],
    ['a deleted asconfig', { 'as-pect.asconfig.json': null }, ['level 1']],
  ])('%s', async (_, files, names) => {
    project.write(files)
    expect(await next(), running.output).toEqual(names)
  })
})

test('failures outside a test’s body fail the run', async () => {
  const specs = {
    hook: `beforeEach(() => { throw new Error('in the hook') })\nthrows('throws', () => { unreachable() })`,
    body: `describe('empty', () => {\nexpect(1).toBe(2) })`,
    above: `beforeAll(() => { throw new Error('in beforeAll') })\ndescribe('inner', () => {})`,
    timeout: `throws('loops', () => { while (true) {} })`,
    argument: `import { expect } from '${API}'\nfunction half(n: i32): i32 { return 2 / n }\nit('a', () => expect(half).toThrow())`,
  }
  const files = Object.entries(specs).map(([name, text]) => [`assembly/__tests__/${name}.spec.ts`, text])
  const result = await createProject({
    files: { 'vitest.config.ts': CONFIG, ...Object.fromEntries(files) },
  }).run(['--testTimeout=200'])
  const errorOf = (name) => result.file(`assembly/__tests__/${name}.spec.ts`).errors[0]

  expect(result.test('throws').errors[0].message).toBe('in the hook')
  expect(result.test('loops').errors[0].message).toContain('timed out')
  expect(errorOf('body')).toMatchObject({ message: 'expected 1 to be 2', frames: [{ line: 2 }] })
  expect(errorOf('above').message).toBe('in beforeAll')
  expect(errorOf('argument').message).toContain('toThrow calls its subject with no arguments')
  expect(errorOf('argument').frames[0].line).toBe(3)
  expect(result.files.map(({ state }) => state)).toEqual(Array(5).fill('failed'))
})
