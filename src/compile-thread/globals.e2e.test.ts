import { expect, test } from 'vitest'
import { areCurrent } from '../shared/inputs.ts'
import { IMPORT, createProject } from './fixtures/project.ts'

const ABORT = '(message: string | null, file: string | null, line: u32, column: u32): void'
const FILES = {
  'asconfig.json': JSON.stringify({ extends: './config/base.json', entries: ['absent.ts'] }),
  'config/base.json': JSON.stringify({
    entries: ['../assembly'],
    options: { use: ['abort=assembly/panic/panic'] },
  }),
  'assembly/index.ts': `import './panic'; import 'package/limits'
    export * from "./setup"; export * from './source'
    declare function announce(): void
    announce()`,
  'assembly/panic.ts': `let panics = 0\nexport function panic${ABORT} { panics++; unreachable() }`,
  'assembly/setup/index.ts': '@global const NAMES = ["a", "b"].slice(LIMIT)',
  'node_modules/package/limits.ts': '@global const LIMIT = 1',
  'assembly/source.ts': 'export const count = NAMES.length',
  'a.test.ts': `${IMPORT} import { count } from './assembly/source'; test('a', () => expect(count).toBe(1))`,
}
const importsOf = ({ artifact }) =>
  WebAssembly.Module.imports(new WebAssembly.Module(artifact.wasm)).map(({ name }) => name)

test('a test gets the globals and aliases that the entries bring in, and no more of them', async () => {
  const project = createProject(FILES)
  const build = await project.compile()
  expect(build.failure).toBeUndefined()
  expect(importsOf(build)).not.toContain('announce')
  expect(importsOf(build)).not.toContain('abort')

  project.write({ 'assembly/index.ts': `${FILES['assembly/index.ts']}\nannounce()` })
  expect(areCurrent(project.root, build.inputs)).toBe(true)
  project.write({ 'assembly/index.ts': FILES['assembly/index.ts'].replace('"./setup"', '"./source"') })
  expect(areCurrent(project.root, build.inputs)).toBe(false)
  expect(await project.errorsUnderTest()).toContain('TS2304')
})

test('a test may declare its own stand-in for such a global', async () => {
  const project = createProject({
    'asconfig.json': JSON.stringify({ entries: ['index.ts'] }),
    'index.ts': '@global function level(): i32 { return 1 }',
    'a.test.ts': `${IMPORT} @global function level(): i32 { return 2 }; test('a', () => expect(level()).toBe(2))`,
  })
  expect(await project.errorsUnderTest()).toEqual([])
})

test('the globals of the test API give way to the program’s own', async () => {
  const project = createProject({
    'lib/extra.ts': 'export class Matcher { size: i32 = 1 }',
    'source.ts': `/*MAGIC_ASSEMBLYSCRIPT_PRETTIER_1996@globalMAGIC_ASSEMBLYSCRIPT_PRETTIER_1996*/ function debug(a: i32): i32 { return a }
      /*MAGIC_ASSEMBLYSCRIPT_PRETTIER_1996@globalMAGIC_ASSEMBLYSCRIPT_PRETTIER_1996*/ const show = 2
      export function three(): i32 { return debug(show) + new Matcher().size }
      if (isDefined(VITEST)) test('three', () => expect(three()).toBe(3))`,
  })
  const request = { file: 'source.ts', purpose: 'inSourceTest', globals: 'vitest', flags: ['--lib', './lib'] }
  expect(await project.errorsUnderTest(request)).toEqual([])
})
