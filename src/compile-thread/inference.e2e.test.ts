import { describe, expect, test } from 'vitest'
import { IMPORT, createProject } from './fixtures/project.ts'

const COMMON = `namespace ops { export function add(a: i32, b: i32): i32 { return a + b } }
class Ops { static add(a: i32, b: i32): i32 { return a + b } }
function nothing(): void {}
function apply<F>(f: F): i32 { return f(1, 2) }
function call<F>(f: F): void { f() }
function same<F>(f: F): F { return f }
function run(f: () => void): void { f() }
`
const USES = [
  'apply(ops.add)',
  'apply(Ops.add)',
  'apply((a: i32, b: i32) => a + b)',
  'call(() => 1)',
  'call(() => nothing())',
  'run(() => {})',
  'run(nothing)',
  '[1].map((x: i32) => x * 2)',
]
const ARRANGEMENTS = {
  'one function': (a, b) => `export function f(): void { ${a}; ${b} }\nexport function g(): void {}`,
  'two functions': (a, b) => `export function f(): void { ${a} }\nexport function g(): void { ${b} }`,
  'top-level code': (a, b) => `export function f(): void { ${b} }\nexport function g(): void {}\n;${a}`,
}
const ALL = Object.keys(ARRANGEMENTS).flatMap((name) => USES.flatMap((a) => USES.map((b) => [name, a, b])))
// Each case takes two compiles, so a run takes those that write to a shared type and then use it, and a spread of the rest.
const CASES = ALL.filter(
  ([, a, b], index) => process.env.ALL_CASES || index % 37 === 0 || (a === USES[3] && b === USES[5]),
)

test.each(CASES)('a source compiles as with plain asc, in %s: %s, then %s', async (name, a, b) => {
  const project = createProject({
    'source.ts': COMMON + ARRANGEMENTS[name](a, b),
    'a.test.ts': `${IMPORT} import { f, g } from './source'
      test('f', () => { expect(() => 1.5).not.toThrow(); f() }); test('g', () => { g() })`,
  })
  expect(await project.errorsUnderTest()).toEqual(await project.errorsOfAsc('source.ts'))
})

describe('test code may leave out more types than asc allows', () => {
  const loose = 'apply(ops.add); call(() => 1); run(() => {})'
  const inSource = { file: 'source.ts', purpose: 'inSourceTest', globals: 'vitest' }

  test('in a test file and in helpers, in whatever order it calls the sources', async () => {
    const project = createProject({
      'source.ts': `${COMMON}export const twice = same((x: i32) => x * 2)
        export function early(): void { run(() => {}) }\nexport function late(): void { call(() => 1) }`,
      'imports.ts': `${IMPORT}${COMMON}export function one(): void { ${loose} }`,
      'globals.ts': `${COMMON}export function two(): void { ${loose} }\nexport function check(): void { expect(1).toBe(1) }`,
      'a.test.ts': `${COMMON}import { early, late, twice } from './source'
        import { one } from './imports'; import { two } from './globals'
        test('a', () => { late(); early(); one(); two(); ${loose}; expect(twice(1)).toBe(2) })`,
    })
    expect(await project.errorsOfAsc('source.ts')).toEqual([])
    expect(await project.errorsUnderTest({ globals: 'vitest' })).toEqual([])
  })

  test('in the tests of a source, but not beside them', async () => {
    const tests = `function check(): void { expect(ops.add).not.toBeNull() }
      if (true && isDefined(VITEST)) { test('a', () => { check(); ${loose} }) }`
    const project = createProject({ 'source.ts': COMMON + tests })
    expect(await project.errorsUnderTest(inSource)).toEqual([])

    // A parameter that is named like a part of the API does not make test code of its function.
    const beside = 'export function three(show: () => void): i32 { show(); return apply(ops.add) }\n'
    project.write({ 'source.ts': COMMON + beside + tests })
    expect(await project.errorsUnderTest(inSource)).toEqual(['TS1140'])
  })
})
