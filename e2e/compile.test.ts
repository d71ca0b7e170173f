import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { API, REPO, TWO_ENGINES, createProject, spec, verdicts } from './run.ts'
import { createWorkspace } from './support/workspace.ts'

const PRINTS_SETTINGS = spec(`test('a', () => {
  console.log(\`\${isDefined(MODE) ? MODE : 0} \${isDefined(BASE) ? BASE : 0} \${isDefined(USES) ? USES : 0}\`)
})`)
const WITH_SETTINGS = {
  'base.json': JSON.stringify({ options: { use: ['BASE=1'], transform: ['./count.mjs'] } }),
  'asconfig.json': JSON.stringify({
    extends: './base.json',
    entries: ['absent.ts'],
    options: { bindings: 'esm', exportStart: '_start', noUnsafe: true },
    targets: {
      release: { use: ['MODE=1'] },
      test: { use: ['MODE=2'], outFile: 'build/a.wasm', textFile: 'build/a.wat' },
    },
  }),
  // It remembers, as many transforms do.
  'count.mjs': `let uses = 0
    export default class { afterParse(parser) { parser.parseFile('@global @lazy const USES = ' + ++uses, 'generated.ts', true) } }`,
  'a.as.test.ts': PRINTS_SETTINGS,
  'b.as.test.ts': PRINTS_SETTINGS,
}
const ACCEPTED = [
  { name: 'default', options: {}, printed: '2 1 1' },
  { name: 'target', options: { target: 'release' }, printed: '1 1 1' },
  { name: 'other', options: { asconfig: 'base.json', compilerFlags: ['--use', 'MODE=3'] }, printed: '3 1 1' },
  { name: 'none', options: { asconfig: false }, printed: '0 0 0' },
  {
    name: 'flags',
    options: { asconfig: false, compilerFlags: ['--transform', './count.mjs'] },
    printed: '0 0 1',
  },
]
const REFUSED = [
  {
    name: 'no-target',
    options: { target: 'tset' },
    message: 'asconfig.json has no target "tset". Its targets: release, test',
  },
  { name: 'no-flag', options: { compilerFlags: ['--enabel'] }, message: 'asc has no flag --enabel' },
]

const workspace = createWorkspace({
  ...Object.fromEntries(
    [...ACCEPTED, ...REFUSED].map(({ name, options }) => [name, { options, files: WITH_SETTINGS }]),
  ),
  apart: {
    files: {
      'shared.ts': 'export const seen: string[] = []',
      'a.as.test.ts': spec(
        `import { seen } from './shared'\nseen.push('a')\n@global const A = 1\ntest('a', () => expect(seen).toEqual(['a']))`,
      ),
      'b.as.test.ts': spec(`test('b', () => { missing() })`),
      'c.as.test.ts': spec(
        `import { seen } from './shared'\ntest('c', () => { expect(seen).toHaveLength(0); expect(isDefined(A)).toBe(false) })`,
      ),
    },
  },
  'in-source': {
    options: { engines: TWO_ENGINES },
    files: {
      'assembly/square.ts': `function times(a: i32, b: i32): i32 { return a * b }
export function square(x: i32): i32 { return times(x, x) }

if (isDefined(VITEST)) {
  test('private function', () => expect(times(2, 3)).toBe(6))
}`,
      'assembly/cube.ts': `import { square } from './square'
export function cube(x: i32): i32 { return square(x) * x }
if (isDefined(VITEST)) {
  describe('cube', () => test('fails', () => expect(cube(2)).toBe(9)))
}`,
      'assembly/user.as.test.ts': spec(
        `import { cube } from './cube'\ntest('imports it', () => expect(cube(3)).toBe(27))`,
      ),
    },
  },
  globals: {
    options: { globals: true },
    files: {
      'a.as.test.ts': `function entry(): i32 { return 1 }\ndescribe('a', () => it('b', TestOptions.retry(0), () => expect(entry()).toBe(1)))`,
    },
  },
})

describe('compiling', () => {
  let result
  beforeAll(async () => {
    result = await workspace.run()
  })

  test.for(ACCEPTED)('follows the user’s settings with $options', ({ name, printed }) => {
    expect(
      result.of(name).tests.map(({ logs }) => logs),
      result.output,
    ).toEqual([`${printed}\n`, `${printed}\n`])
    for (const project of [workspace.root, workspace.package(name)])
      expect(existsSync(project.path('build'))).toBe(false)
  })

  test.for(REFUSED)('refuses $options', ({ name, message }) => {
    expect(result.of(name).files[0].errors[0].message).toContain(message)
  })

  test('lets one file’s top-level code, globals and errors reach no other', () => {
    const apart = result.of('apart')
    expect(verdicts(apart)).toEqual(['as:node > a: passed', 'as:node > c: passed'])
    expect(apart.file('b.as.test.ts').errors[0].message).toContain("Cannot find name 'missing'")
  })

  test.for(TWO_ENGINES)('runs in-source tests once, as their own file’s, in %s', (engine) => {
    const inSource = result.of('in-source')
    expect(
      inSource.tests
        .filter((each) => each.project === `as:${engine}`)
        .map(({ file, name, state }) => [file, name, state])
        .toSorted(),
    ).toEqual([
      ['assembly/cube.ts', 'cube > fails', 'failed'],
      ['assembly/square.ts', 'private function', 'passed'],
      ['assembly/user.as.test.ts', 'imports it', 'passed'],
    ])
    expect(inSource.test('cube > fails', engine).errors[0].frames[0]).toMatchObject({
      file: 'assembly/cube.ts',
      line: 4,
    })
  })

  test('with globals: true needs no import, and gives way to the file’s own names', () => {
    expect(verdicts(result.of('globals'))).toEqual(['as:node > a > b: passed'])
  })
})

test('in-source tests leave no trace in the user’s own build', () => {
  const text = execFileSync(
    process.execPath,
    [join(REPO, 'node_modules/assemblyscript/bin/asc.js'), 'assembly/cube.ts'],
    { cwd: workspace.package('in-source').root, encoding: 'utf8' },
  )
  expect(text).toContain('(export "cube"')
  expect(text).not.toMatch(/vitest|\(data|\(import/)
})

describe('editors understand', () => {
  const check = (files) => {
    const tsconfig = {
      extends: 'assemblyscript/std/assembly.json',
      include: ['*.ts'],
      compilerOptions: { noEmit: true },
    }
    const { root } = createProject({ files: { ...files, 'tsconfig.json': JSON.stringify(tsconfig) } })
    const { stdout } = spawnSync(
      process.execPath,
      [join(REPO, 'node_modules/typescript/bin/tsc'), '--pretty', 'false'],
      { cwd: root, encoding: 'utf8' },
    )
    return stdout
      .split('\n')
      .filter((line) => line.includes('error') && !line.includes('node_modules/assemblyscript/'))
  }
  const reference = (name) => `/// <reference types="vitest-browser-assemblyscript/${name}" />`
  const body = `
describe.each([1], 'row %s', (row: i32) => {
  test.skip('a', TestOptions.retry(1).timeout(row), (context: TestContext) => context.skip())
  test('b', () => {
    expect([1]).not.toContain(2)
    expect('a').toMatch(/a/)
    expect(() => {}).toThrow()
    expect(1).toBeTeapot()
  })
})`

  test('the import', () => {
    expect(
      check({ 'a.ts': `import { TestContext, TestOptions, describe, expect, test } from '${API}'${body}` }),
    ).toEqual([expect.stringContaining('toBeTeapot')])
  })

  test('the globals', () => {
    expect(check({ 'a.ts': `isDefined(VITEST)${body}`, 'env.d.ts': reference('globals') })).toEqual([
      expect.stringContaining('toBeTeapot'),
    ])
  })

  test('as-pect’s globals', () => {
    const files = {
      'a.ts': `xit('a', () => expect<i32>(1).toBe(1, 'label'))\nthrows('b', () => expect(1).toBeTeapot())`,
    }
    expect(check({ ...files, 'env.d.ts': reference('as-pect') })).toEqual([
      expect.stringContaining('toBeTeapot'),
    ])
  })
})
