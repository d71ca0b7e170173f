// Every matcher of as-pect over the types for which as-pect compiles it.

export const DECLARATIONS = `
class Plain { constructor(public x: f64, public next: Plain | null = null) {} }
class Fancy extends Plain { tag: i32 = 1 }
class Named {
  constructor(public id: i32, public note: string) {}
  equals(other: Named): bool { return this.id == other.id }
}
class Rank {
  constructor(public id: i32, public note: string) {}
  @operator('==') eq(other: Rank): bool { return this.id == other.id && this.id != 0 }
  @operator('>') gt(other: Rank): bool { return this.id > other.id }
  @operator('>=') ge(other: Rank): bool { return this.id >= other.id }
  @operator('<') static lt(a: Rank, b: Rank): bool { return a.id < b.id }
  @operator('<=') static le(a: Rank, b: Rank): bool { return a.id <= b.id }
}
class HighRank extends Rank {}
class Agreeable extends Plain { @operator('==') eq(other: Agreeable): bool { return true } }
class Stack {
  constructor(public items: i32[], public length: i32) {}
  @operator('[]') at(index: i32): i32 { return this.items[index] }
}
class Located { get address(): usize { return changetype<usize>(this) } }
class Computed {
  constructor(private n: i32) {}
  get small(): i8 { return i8(this.n + 200) }
  get wide(): u64 { return u64(-this.n) }
  get list(): string[] { return [this.n.toString()] }
}
class Arrow { constructor(public length: f64) {} }
class Tagged extends Array<i32> { tag: i32 = 0 }
class Oops extends Error {}
function tagged(tag: i32): Tagged { const made = new Tagged(1); made.tag = tag; return made }
function ring(x: f64): Plain { const made = new Plain(x); made.next = made; return made }
function floats(x: f32): Float32Array { const made = new Float32Array(1); made[0] = x; return made }
function quiet(): void {}
function loud(): void { throw new Error('abc') }
function trap(): void { unreachable() }
const rank = new Rank(1, 'a'), plain = new Plain(1)`

const group = (type, ...sources) => ({ type, values: sources.map((source) => ({ source })) })
const twice = (source) => [source, source]
const calls = (names, given) => names.split(' ').map((name) => `${name}(${given})`)

const EQUALITY = [...calls('toBe toStrictEqual', 'b'), ...calls('toBeTruthy toBeFalsy', '')]
const ORDER = calls('toBeGreaterThan toBeGreaterThanOrEqual toBeLessThan toBeLessThanOrEqual', 'b')
const CLOSENESS = [
  'toBeNaN()',
  'toBeFinite()',
  ...['b', 'b, 0', 'b, 1', 'b, 5', 'b, -1'].map((given) => `toBeCloseTo(${given})`),
]
const OBJECT = [...EQUALITY, 'toBeNull()']
const LENGTH = ['toHaveLength(0)', 'toHaveLength(1)']
const SEARCH = calls('toInclude toContain toIncludeEqual toContainEqual', 'b')
const SET_SEARCH = SEARCH.filter((call) => call !== 'toContain(b)')

const FLOATS = [
  '0',
  '-0.0',
  '0.1',
  '0.01',
  '0.00001',
  '1',
  '1.007',
  '1.01',
  '10',
  'NaN',
  'Infinity',
  '-Infinity',
]
const F64 = group('f64', ...FLOATS)
const I32 = group('i32', '-1', '0', '1')
const TEXTS = group('string', "''", "'a'", "'ab'", "'a'.concat('b')")
const RANKS = group(
  'Rank',
  'rank',
  "new Rank(1, 'b')",
  "new Rank(2, 'a')",
  "new HighRank(1, 'c')",
  ...twice("new Rank(0, 'a')"),
)
const PLAINS = group('Plain', 'plain', 'new Plain(1)', 'new Plain(2)', 'new Fancy(1)')
const NAMED = group('Named', ...twice("new Named(1, 'a')"), "new Named(1, 'b')")
const STACKS = group(
  'Stack',
  'new Stack([1, 0], 1)',
  'new Stack([1, -1], 1)',
  'new Stack([1, 0], 2)',
  'new Stack([0], 1)',
)
const F64_LISTS = group('f64[] | null', 'null', '[]', '[0]', '[-0.0]', ...twice('[NaN]'), '[0, 1]')
const RANK_LISTS = group('Rank[]', '[rank]', "[new Rank(1, 'b')]", "[new Rank(0, 'a')]")
const FLOAT_VIEWS = group('Float32Array', ...twice('floats(0.1)'), 'floats(1)')
const SETS = group(
  'Set<Plain>',
  'new Set<Plain>()',
  'new Set<Plain>().add(plain)',
  'new Set<Plain>().add(new Plain(1))',
)

const among = (subjects, ...lists) => ({ subjects, operands: subjects, calls: lists.flat() })

export const ROWS = [
  among(I32, EQUALITY, ORDER, ['not.toBe(b)', 'toBlockEqual(b)', "toBe(b, 'a label')"]),
  among(group('u8', '0', '255'), EQUALITY, ORDER),
  among(group('u64', '0', 'u64.MAX_VALUE - 1', 'u64.MAX_VALUE'), EQUALITY, ORDER),
  among(group('usize', '0', '8'), OBJECT),
  among(group('bool', 'false', 'true'), EQUALITY, ORDER),
  among(F64, EQUALITY, ORDER, CLOSENESS),
  among(group('f32', ...FLOATS), ['toBe(0.1)'], CLOSENESS),
  among(TEXTS, OBJECT, ORDER, LENGTH, SEARCH),
  among(group('string | null', 'null', "''", "'a'"), OBJECT, LENGTH),
  among(RANKS, OBJECT, ORDER),
  among(group('Rank | null', 'null', 'rank', "new Rank(1, 'b')"), OBJECT),
  among(NAMED, OBJECT),
  among(
    group(
      'Plain | null',
      'null',
      ...PLAINS.values.map(({ source }) => source),
      'new Fancy(1)',
      'new Agreeable(1)',
      'new Agreeable(2)',
      'new Plain(0)',
      'new Plain(-0.0)',
      ...twice('new Plain(NaN)'),
      ...twice('ring(1)'),
      'ring(2)',
      'new Plain(1, plain)',
    ),
    OBJECT,
  ),
  among(STACKS, OBJECT, LENGTH),
  among(group('Located', ...twice('new Located()')), OBJECT),
  among(group('Computed', ...twice('new Computed(1)'), 'new Computed(2)'), OBJECT),
  among(group('Arrow', 'new Arrow(1.5)', 'new Arrow(0)'), LENGTH),
  among(group('Tagged', 'tagged(1)', 'tagged(2)'), OBJECT),
  among(group('Oops', ...twice("new Oops('a')"), "new Oops('b')"), OBJECT),
  among(group('Date', ...twice('new Date(1)'), 'new Date(2)'), OBJECT),
  among(group('ArrayBuffer', 'new ArrayBuffer(0)', ...twice('new ArrayBuffer(1)')), OBJECT, LENGTH),
  among(group('DataView', ...twice('new DataView(new ArrayBuffer(1))')), OBJECT),
  among(group('StaticArray<i32>', ...twice('[1]'), '[2]'), OBJECT, LENGTH),
  among(F64_LISTS, OBJECT, LENGTH),
  among(RANK_LISTS, OBJECT),
  among(FLOAT_VIEWS, OBJECT, LENGTH, ['toContain(0.1)', 'toInclude(0.1)', 'toInclude(1.0)', 'toContain(1)']),
  among(SETS, OBJECT),
  among(
    group(
      'Map<string, Rank>',
      ...["'a', rank", "'a', new Rank(1, 'b')", "'b', rank", "'a', new Rank(2, 'a')"].map(
        (entry) => `new Map<string, Rank>().set(${entry})`,
      ),
    ),
    OBJECT,
  ),
  among(group('() => void', 'quiet', 'loud', 'trap'), OBJECT, ['toThrow()', "toThrow('only a label')"]),

  { subjects: group('f64[]', '[]', '[-0.0, NaN, 1]'), operands: F64, calls: SEARCH },
  { subjects: group('u32[]', '[u32.MAX_VALUE, 1]'), operands: I32, calls: SEARCH },
  { subjects: group('string[]', "['ab', '']"), operands: TEXTS, calls: SEARCH },
  { subjects: group('Plain[]', '[plain]', '[new Fancy(1)]'), operands: PLAINS, calls: SEARCH },
  { subjects: group('Named[]', "[new Named(1, 'a')]"), operands: NAMED, calls: SEARCH },
  { subjects: RANK_LISTS, operands: RANKS, calls: SEARCH },
  { subjects: STACKS, operands: I32, calls: SEARCH },
  { subjects: SETS, operands: PLAINS, calls: SET_SEARCH },
  { subjects: group('Set<f64>', 'new Set<f64>().add(1).add(NaN)'), operands: F64, calls: SET_SEARCH },
]
