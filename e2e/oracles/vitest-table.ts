// Every matcher over subjects and operands of every kind, each written in both languages.
import { vi } from 'vitest'

export const DECLARATIONS = `
class Point { constructor(public x: i32) {} }
class Pixel extends Point {}
class Sized { length: i32 = 1 }
function bytes(first: u8): Uint8Array { const made = new Uint8Array(1); made[0] = first; return made }
function quiet(n: i32 = 1): void { assert(n) }
function loud(n: i32 = 0): void { throw new Error('abc') }
function blank(n: i32 = 0): void { throw new Error('') }
function called(n: i32 = 0): void {}
function uncalled(n: i32 = 0): void {}
beforeEach(() => { vi.spyOn(called); vi.spyOn(uncalled); called(1) })`

class Point {
  constructor(x) {
    this.x = x
  }
}
class Pixel extends Point {}
class Sized {
  length = 1
}

/** What the calls name, on the JavaScript side. */
export const SCOPE = { Point, Pixel, entry: (key, value) => [key, value] }

const thrower = (message) => () => {
  throw new Error(message)
}
const called = vi.fn()
called(1)

const group = (type, values) => ({
  type,
  values: values.map(([source, value]) => ({ source, value })),
})
const literals = (type, values) =>
  group(
    type,
    values.map((value) => [typeof value === 'string' ? `'${value}'` : String(value), value]),
  )

const NUMBERS = group('f64', [
  ['0', 0],
  ['-0.0', -0],
  ['1', 1],
  ['1.004', 1.004],
  ['NaN', NaN],
  ['Infinity', Infinity],
])
const TEXTS = literals('string | null', ['', '1', 'abc', 'b', null])
const FUNCTIONS = group('(n?: i32) => void', [
  ['quiet', () => {}],
  ['loud', thrower('abc')],
  ['blank', thrower('')],
])
const SPIES = group('(n?: i32) => void', [
  ['called', called],
  ['uncalled', vi.fn()],
])

const OBJECTS = [
  group('f64[]', [
    ['[]', []],
    ['[1]', [1]],
    ['[-0.0, NaN]', [-0, NaN]],
  ]),
  group('Point[]', [['[new Point(1)]', [new Point(1)]]]),
  group('Uint8Array', [['bytes(1)', Uint8Array.of(1)]]),
  group('ArrayBuffer', [['new ArrayBuffer(1)', new ArrayBuffer(1)]]),
  group('Set<f64>', [['new Set<f64>().add(1).add(NaN)', new Set([1, NaN])]]),
  group('Map<string, i32>', [["new Map<string, i32>().set('x', 1)", new Map([['x', 1]])]]),
  group('Point', [
    ['new Point(1)', new Point(1)],
    ['new Point(2)', new Point(2)],
    ['new Pixel(1)', new Pixel(1)],
  ]),
  group('Sized', [['new Sized()', new Sized()]]),
]
const copy = (value) =>
  Array.isArray(value)
    ? value.map(copy)
    : value instanceof Point || value instanceof Sized
      ? Object.assign(new value.constructor(), value)
      : structuredClone(value)

// An operand's declared type makes no difference, and each further one is costly to compile.
const COPIES = group(
  'Object',
  OBJECTS.flatMap(({ type, values }) =>
    values.map(({ source, value }) => [`${source} as ${type}`, copy(value)]),
  ),
)
const PRIMITIVES = [NUMBERS, literals('bool', [true]), TEXTS]
const SUBJECTS = [literals('i32', [1]), ...PRIMITIVES, ...OBJECTS, FUNCTIONS]
const OPERANDS = [...PRIMITIVES, COPIES]

const withOperand = (names) => names.split(' ').map((name) => `${name}(b)`)
const WITH_ANY_OPERAND = withOperand(
  'toBe toEqual toStrictEqual toBeCloseTo toBeGreaterThan toBeGreaterThanOrEqual toBeLessThan toBeLessThanOrEqual toBeOneOf toHaveLength toContain toContainEqual toMatch',
)
const WITH_NO_OPERAND = [
  ...'toBeTruthy toBeFalsy toBeNull toBeNullable toBeNaN toThrow toThrowError toHaveBeenCalled'
    .split(' ')
    .map((name) => `${name}()`),
  'toBeInstanceOf<Point>()',
  'toBeInstanceOf<Pixel>()',
  'toBeCloseTo(1, 3)',
  'toBeCloseTo(1, -1)',
  'toBe(null)',
  "toContain(entry('x', 1))",
  "toContainEqual(entry('x', 1))",
  'toMatch(/^A.c$/i)',
  'toThrow(/^A.c$/i)',
  "toThrow('b')",
  'toHaveBeenCalledTimes(0)',
  'toHaveBeenCalledTimes(1)',
  'toHaveBeenCalledWith()',
  ...['x', 'length', 'size', 'byteLength', '0', '[0].x', 'x.y', ''].map(
    (path) => `toHaveProperty('${path}')`,
  ),
  "toHaveProperty('x', 1)",
  "toHaveProperty('x', null)",
]

export const ROWS = [
  ...SUBJECTS.flatMap((subjects) =>
    OPERANDS.map((operands) => ({ subjects, operands, calls: WITH_ANY_OPERAND })),
  ),
  ...SUBJECTS.map((subjects) => ({ subjects, calls: WITH_NO_OPERAND })),
  { subjects: COPIES, operands: COPIES, calls: ['toBe(b)', 'toEqual(b)'] },
  ...OPERANDS.map((operands) => ({ subjects: FUNCTIONS, operands, calls: ['toThrow(b)'] })),
  ...OPERANDS.map((operands) => ({ subjects: SPIES, operands, calls: ['toHaveBeenCalledWith(b)'] })),
  { subjects: SPIES, calls: WITH_NO_OPERAND.filter((call) => call.startsWith('toHaveBeen')) },
]
