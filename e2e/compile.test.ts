import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { API, BROWSERS, REPO, config, createProject, spec, verdicts } from './run.ts'

const inNode = (options) => config({ engines: ['node'], ...options })

describe('the user’s compiler settings', () => {
  const project = createProject({
    files: {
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
      'a.as.test.ts': spec(`test('a', () => {
        console.log(\`\${isDefined(MODE) ? MODE : 0} \${isDefined(BASE) ? BASE : 0} \${isDefined(USES) ? USES : 0}\`)
      })`),
    },
  })
  project.write({ 'b.as.test.ts': project.read('a.as.test.ts') })
  const run = (options) => project.write({ 'vitest.config.ts': inNode(options) }).run()

  test.each([
    [{}, '2 1 1'],
    [{ target: 'release' }, '1 1 1'],
    [{ asconfig: 'base.json', compilerFlags: ['--use', 'MODE=3'] }, '3 1 1'],
    [{ asconfig: false }, '0 0 0'],
    [{ asconfig: false, compilerFlags: ['--transform', './count.mjs'] }, '0 0 1'],
  ])('%j', async (options, printed) => {
    const result = await run(options)
    expect(
      result.tests.map(({ logs }) => logs),
      result.output,
    ).toEqual([`${printed}\n`, `${printed}\n`])
    expect(existsSync(project.path('build'))).toBe(false)
  })

  test.each([
    [{ target: 'tset' }, 'asconfig.json has no target "tset". Its targets: release, test'],
    [{ compilerFlags: ['--enabel'] }, 'asc has no flag --enabel'],
  ])('refuses %j', async (options, message) => {
    expect((await run(options)).files[0].errors[0].message).toContain(message)
  })
})

test('json-as works with its transform, file after file', async () => {
  const file = (name) =>
    spec(`import { JSON } from 'json-as'
@json class Thing { ${name}: i32 = 1 }
test('${name}', () => {
  expect(JSON.stringify(new Thing())).toBe('{"${name}":1}')
  expect(JSON.parse<Thing>('{"${name}":1}')).toEqual(new Thing())
})`)
  const result = await createProject({
    files: {
      'vitest.config.ts': config({ engines: BROWSERS }),
      'asconfig.json': JSON.stringify({ options: { transform: ['json-as/transform'] } }),
      'a.as.test.ts': file('first'),
      'b.as.test.ts': file('second'),
    },
  }).run()
  expect(
    result.tests.map(({ state }) => state),
    result.output,
  ).toEqual(Array(6).fill('passed'))
})

test('one file’s top-level code, globals and errors reach no other', async () => {
  const result = await createProject({
    files: {
      'vitest.config.ts': inNode(),
      'shared.ts': 'export const seen: string[] = []',
      'a.as.test.ts': spec(
        `import { seen } from './shared'\nseen.push('a')\n@global const A = 1\ntest('a', () => expect(seen).toEqual(['a']))`,
      ),
      'b.as.test.ts': spec(`test('b', () => { missing() })`),
      'c.as.test.ts': spec(
        `import { seen } from './shared'\ntest('c', () => { expect(seen).toHaveLength(0); expect(isDefined(A)).toBe(false) })`,
      ),
    },
  }).run()
  expect(verdicts(result)).toEqual(['as:node > a: passed', 'as:node > c: passed'])
  expect(result.file('b.as.test.ts').errors[0].message).toContain("Cannot find name 'missing'")
})

describe('in-source tests and globals', () => {
  const project = createProject({
    files: {
      'vitest.config.ts': config({ engines: BROWSERS }),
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
  })

  test('run once, as their own file’s', async () => {
    const result = await project.run()
    for (const engine of BROWSERS) {
      expect(
        result.tests
          .filter((each) => each.project === `as:${engine}`)
          .map(({ file, name, state }) => [file, name, state])
          .toSorted(),
      ).toEqual([
        ['assembly/cube.ts', 'cube > fails', 'failed'],
        ['assembly/square.ts', 'private function', 'passed'],
        ['assembly/user.as.test.ts', 'imports it', 'passed'],
      ])
      expect(result.test('cube > fails', engine).errors[0].frames[0]).toMatchObject({
        file: 'assembly/cube.ts',
        line: 4,
      })
    }
  })

  test('leave no trace in the user’s own build', () => {
    const text = execFileSync(
      process.execPath,
      ['node_modules/assemblyscript/bin/asc.js', 'assembly/cube.ts'],
      { cwd: project.root, encoding: 'utf8' },
    )
    expect(text).toContain('(export "cube"')
    expect(text).not.toMatch(/vitest|\(data|\(import/)
  })

  test('globals: true needs no import, and gives way to the file’s own names', async () => {
    project.write({
      'vitest.config.ts': inNode({ globals: true }),
      'globals.as.test.ts': `function entry(): i32 { return 1 }\ndescribe('a', () => it('b', TestOptions.retry(0), () => expect(entry()).toBe(1)))`,
    })
    expect(verdicts(await project.run(['globals']))).toEqual(['as:node > a > b: passed'])
  })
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
