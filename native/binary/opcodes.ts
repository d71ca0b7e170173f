// The numbers of WebAssembly's binary format. Of a run of instructions that are read alike, only the ends are named.

export const Prefix = { gc: 0xfb, misc: 0xfc, vector: 0xfd, atomic: 0xfe } as const

/** An instruction behind a prefix byte is known by one number that holds both parts. */
export const prefixed = (prefix: number, code: number): number => prefix * 0x10000 + code
const gc = (code: number): number => prefixed(Prefix.gc, code)
const misc = (code: number): number => prefixed(Prefix.misc, code)
const vector = (code: number): number => prefixed(Prefix.vector, code)
const atomic = (code: number): number => prefixed(Prefix.atomic, code)

// prettier-ignore
export const Op = {
  unreachable: 0x00, nop: 0x01, block: 0x02, loop: 0x03, if: 0x04, else: 0x05, end: 0x0b,
  br: 0x0c, brIf: 0x0d, brTable: 0x0e, return: 0x0f, call: 0x10, callIndirect: 0x11,
  drop: 0x1a, select: 0x1b, selectTyped: 0x1c,
  localGet: 0x20, localSet: 0x21, localTee: 0x22, globalGet: 0x23, globalSet: 0x24, tableGet: 0x25, tableSet: 0x26,

  i32Load: 0x28, i64Load: 0x29, f32Load: 0x2a, f64Load: 0x2b,
  i32Store: 0x36, i64Store: 0x37, f32Store: 0x38, f64Store: 0x39, i64Store32: 0x3e,
  memorySize: 0x3f, memoryGrow: 0x40,

  i32Const: 0x41, i64Const: 0x42, f32Const: 0x43, f64Const: 0x44,
  i32Eqz: 0x45, i32Eq: 0x46, i32LtS: 0x48, i32LtU: 0x49, i32Sub: 0x6b, i32DivS: 0x6d, i32RemU: 0x70,
  i32And: 0x71, i32ShrU: 0x76, i64DivS: 0x7f, i64RemU: 0x82,
  i32TruncF32S: 0xa8, i32TruncF64U: 0xab, i64TruncF32S: 0xae, i64TruncF64U: 0xb1,
  i32ReinterpretF32: 0xbc, i64ReinterpretF64: 0xbd, f32ReinterpretI32: 0xbe, f64ReinterpretI64: 0xbf,
  i64Extend32S: 0xc4,

  refNull: 0xd0, refIsNull: 0xd1, refFunc: 0xd2, refEq: 0xd3, refAsNonNull: 0xd4,
  refI31: gc(28), i31GetS: gc(29), i31GetU: gc(30),

  i32TruncSatF32S: misc(0), i64TruncSatF64U: misc(7),
  memoryInit: misc(8), dataDrop: misc(9), memoryCopy: misc(10), memoryFill: misc(11),
  tableInit: misc(12), elemDrop: misc(13), tableCopy: misc(14), tableGrow: misc(15), tableSize: misc(16), tableFill: misc(17),

  v128Load: vector(0), v128Store: vector(11), v128Const: vector(12), i8x16Shuffle: vector(13),
  i8x16Swizzle: vector(14), i8x16ExtractLaneS: vector(21), f64x2ReplaceLane: vector(34),
  v128Load8Lane: vector(84), v128Store64Lane: vector(91),
  v128Load32Zero: vector(92), v128Load64Zero: vector(93),
  i32x4RelaxedDotI8x16I7x16AddS: vector(0x113),

  memoryAtomicNotify: atomic(0), memoryAtomicWait32: atomic(1), memoryAtomicWait64: atomic(2), atomicFence: atomic(3),
  i32AtomicLoad: atomic(0x10), i64AtomicRmw32CmpxchgU: atomic(0x4e),
} as const

// prettier-ignore
export const Type = {
  i32: 0x7f, i64: 0x7e, f32: 0x7d, f64: 0x7c, v128: 0x7b, funcref: 0x70,
  reference: 0x64, nullableReference: 0x63, function: 0x60, emptyBlock: 0x40,
} as const

/** What an import or an export is. */
export const External = { function: 0, table: 1, memory: 2, global: 3 } as const

// prettier-ignore
export const SectionId = {
  custom: 0, type: 1, import: 2, function: 3, table: 4, memory: 5, global: 6, export: 7, start: 8, element: 9,
  code: 10, data: 11, dataCount: 12,
} as const

const run = (first: number, names: string): [number, string][] =>
  names.split(' ').map((name, index) => [first + index, name])

/** The passes would be wrong about these, mostly as they branch or call in ways of their own. */
const UNSUPPORTED = new Map([
  ...run(0x06, 'try catch throw rethrow throw_ref'),
  ...run(0x12, 'return_call return_call_indirect call_ref return_call_ref'),
  ...run(0x18, 'delegate catch_all'),
  ...run(0x1f, 'try_table'),
  ...run(0xd5, 'br_on_null br_on_non_null'),
  ...run(gc(0), 'struct.new struct.new_default struct.get struct.get_s struct.get_u struct.set'),
  ...run(gc(6), 'array.new array.new_default array.new_fixed array.new_data array.new_elem'),
  ...run(gc(11), 'array.get array.get_s array.get_u array.set array.len array.fill array.copy'),
  ...run(gc(18), 'array.init_data array.init_elem ref.test ref.test ref.cast ref.cast'),
  ...run(gc(24), 'br_on_cast br_on_cast_fail any.convert_extern extern.convert_any'),
  ...run(gc(0x82), 'string.const'),
  ...run(misc(19), 'i64.add128 i64.sub128 i64.mul_wide_s i64.mul_wide_u'),
])

/** The bytes of an instruction, and its name if it has a known one. */
export function describeUnsupported(op: number): string {
  const parts = op > 0xff ? [Math.floor(op / 0x10000), op % 0x10000] : [op]
  const bytes = parts.map((part) => `0x${part.toString(16).padStart(2, '0')}`).join(' ')
  return UNSUPPORTED.has(op) ? `${UNSUPPORTED.get(op)} (${bytes})` : bytes
}
