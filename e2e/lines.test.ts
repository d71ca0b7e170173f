import { beforeAll, expect, test } from 'vitest'
import { BROWSERS, config, createProject, spec } from './run.ts'

// Each is an expression of type i32 that fails when `n` is 5. `T` is a class of the case's own, which gives the
// library function a single caller, so that the optimiser wants to inline it.
const FAILURES = [
  'new Map<i32, T>().get(n).x',
  '[new T()][n].x',
  'new Array<T>().pop().x',
  'new StaticArray<T>(1)[n].x',
  'i32(new Uint8Array(1)[n])',
  "'a'.repeat(-n).length",
  'changetype<T | null>(usize(n - 5))!.x',
  '7 / (n - 5)',
  'i32(<i64>7 % (n - 5))',
  'i32(load<f32>(-n))',
  'assert(n - 5)',
  'inlinedDivide(n - 5)',
  'checked<T>(n)',
]
// `#` stands for the failing expression, and the line before it is one that would be easy to borrow.
const STATEMENTS = [
  'sink += #',
  'const wide: i64 = #; sink += i32(wide)',
  'for (let i = 0; i < n; i++) sink ^= #',
]
const CALLERS = ['', 'function', '@inline function']

const lines = [
  "import { checked, inlinedDivide } from 'package'",
  'let sink = 0',
  'function sum(n: i32): i32 { let s = 0; for (let i = 0; i < n; i++) s += i; return s }',
]
const cases = []
FAILURES.forEach((failure, kind) => {
  CALLERS.forEach((caller, way) => {
    const id = cases.length
    const statement = STATEMENTS[(kind + way) % STATEMENTS.length].replace(
      '#',
      failure.replace(/\bT\b/g, `T${id}`),
    )
    const start = `test('${id}', () => { const n = i32(Date.now() < 0) + 5`
    lines.push(
      `class T${id} { x: i32 = 1 }`,
      caller ? `${caller} fail${id}(n: i32): void {` : start,
      'expect(sum(n)).toBe(10)',
    )
    const line = lines.push(statement)
    lines.push('sink += sum(n)')
    const callLine = caller && lines.push('}', start, `fail${id}(n)`)
    lines.push('})')
    cases.push({ name: String(id), statement, caller, line, callLine })
  })
})

const ENGINES = [
  { engine: 'node', name: 'debug' },
  { engine: 'webkit', name: 'webkit-debug' },
  { engine: 'node', name: 'small', compilerFlags: ['-Oz'] },
  ...[...BROWSERS, 'node'].map((engine) => ({ engine, name: engine, compilerFlags: ['-O3'] })),
].filter(({ name }) => process.env.ENGINES?.split(' ').includes(name) ?? true)

let result
beforeAll(async () => {
  result = await createProject({
    files: {
      'vitest.config.ts': config({ engines: ENGINES }),
      'node_modules/package/index.ts': `@inline export function inlinedDivide(n: i32): i32 { return 1 / n * 3 }
        export function checked<T>(n: i32): i32 { if (n > 1) throw new Error('too large'); return n }
        export function divide(n: i32): i32 { return 100 / n * 3 }`,
      'a.as.test.ts': spec(`${lines.join('\n')}
        import { divide } from 'package'
        test('unknown', () => { const n = i32(Date.now() < 0)
          expect(sum(n)).toBe(0)
          sink += divide(n)
        })`),
    },
  }).run()
  expect(result.files.flatMap(({ errors }) => errors)).toEqual([])
})

const linesOf = (name, engine) => result.test(name, engine).errors[0].frames.map(({ line }) => line)

test.each(ENGINES)(
  'a failure names its own line, and then its caller’s or none, in $name',
  ({ name: engine }) => {
    for (const { name, statement, caller, line, callLine } of cases) {
      const [first, ...rest] = linesOf(name, engine)
      expect.soft(first, `${caller} ${statement}`).toBe(line)
      expect.soft([[], [callLine]], `${caller} ${statement}`).toContainEqual(rest)
    }
  },
)

test.each(ENGINES)('a trap in inlined library code borrows no line, in $name', ({ name, compilerFlags }) => {
  expect(linesOf('unknown', name)).toEqual(compilerFlags ? [] : [lines.length + 4])
})
