import { Op, Prefix, describeUnsupported, prefixed } from './opcodes.ts'
import type { Reader } from './reader.ts'

export interface Instruction {
  op: number
  at: number
  end: number
  /** The function of a direct call, or the type of an indirect one. */
  target: number
  /** Its last operand, if that is a constant `i32`. A negative one reads as a large number. */
  constant: number | undefined
  mayTrap: boolean
}

/** Reads past the immediates of an instruction, and returns the first if that is an index or a number. */
type Immediates = (reader: Reader) => number | void

const none: Immediates = () => {}
const number: Immediates = (reader) => reader.leb()
const bytes =
  (count: number): Immediates =>
  (reader) =>
    void (reader.at += count)
const blockType: Immediates = (reader) => void reader.type()
const types: Immediates = (reader) => void reader.vector(() => reader.type())
const labels: Immediates = (reader) => void [reader.vector(() => reader.leb()), reader.leb()]
const twoNumbers: Immediates = (reader) => [reader.leb(), reader.leb()][0]

const NAMES_A_MEMORY = 0x40
function address(reader: Reader): void {
  if (reader.leb() & NAMES_A_MEMORY) reader.leb()
  reader.leb()
}
const addressAndLane: Immediates = (reader) => void [address(reader), reader.byte()]

const TRAPS = true

/** Every instruction that the passes understand, in runs. A later run overrides an earlier one. */
const RUNS: [first: number, last: number, immediates: Immediates, mayTrap?: boolean][] = [
  [Op.unreachable, Op.unreachable, none, TRAPS],
  [Op.nop, Op.else, none],
  [Op.block, Op.if, blockType],
  [Op.end, Op.return, none],
  [Op.br, Op.brIf, number],
  [Op.brTable, Op.brTable, labels],
  [Op.call, Op.call, number],
  [Op.callIndirect, Op.callIndirect, twoNumbers],
  [Op.drop, Op.select, none],
  [Op.selectTyped, Op.selectTyped, types],
  [Op.localGet, Op.globalSet, number],
  [Op.tableGet, Op.tableSet, number, TRAPS],
  [Op.i32Load, Op.i64Store32, address, TRAPS],
  [Op.memorySize, Op.i64Const, number],
  [Op.f32Const, Op.f32Const, bytes(4)],
  [Op.f64Const, Op.f64Const, bytes(8)],
  [Op.i32Eqz, Op.i64Extend32S, none],
  [Op.i32DivS, Op.i32RemU, none, TRAPS],
  [Op.i64DivS, Op.i64RemU, none, TRAPS],
  [Op.i32TruncF32S, Op.i32TruncF64U, none, TRAPS],
  [Op.i64TruncF32S, Op.i64TruncF64U, none, TRAPS],

  [Op.refNull, Op.refFunc, number],
  [Op.refIsNull, Op.refIsNull, none],
  [Op.refEq, Op.refEq, none],
  [Op.refAsNonNull, Op.refAsNonNull, none, TRAPS],
  [Op.refI31, Op.refI31, none],
  [Op.i31GetS, Op.i31GetU, none, TRAPS],

  [Op.i32TruncSatF32S, Op.i64TruncSatF64U, none],
  [Op.memoryInit, Op.tableFill, number, TRAPS],
  [Op.memoryInit, Op.memoryInit, twoNumbers, TRAPS],
  [Op.memoryCopy, Op.memoryCopy, twoNumbers, TRAPS],
  [Op.tableInit, Op.tableInit, twoNumbers, TRAPS],
  [Op.tableCopy, Op.tableCopy, twoNumbers, TRAPS],

  [Op.v128Load, Op.v128Store, address, TRAPS],
  [Op.v128Const, Op.i8x16Shuffle, bytes(16)],
  [Op.i8x16Swizzle, Op.i32x4RelaxedDotI8x16I7x16AddS, none],
  [Op.i8x16ExtractLaneS, Op.f64x2ReplaceLane, bytes(1)],
  [Op.v128Load8Lane, Op.v128Store64Lane, addressAndLane, TRAPS],
  [Op.v128Load32Zero, Op.v128Load64Zero, address, TRAPS],

  [Op.memoryAtomicNotify, Op.memoryAtomicWait64, address, TRAPS],
  [Op.atomicFence, Op.atomicFence, bytes(1)],
  [Op.i32AtomicLoad, Op.i64AtomicRmw32CmpxchgU, address, TRAPS],
]

const FORMS = new Map<number, { immediates: Immediates; mayTrap: boolean }>()
for (const [first, last, immediates, mayTrap = false] of RUNS)
  for (let op = first; op <= last; op++) FORMS.set(op, { immediates, mayTrap })

const SIGN_BIT = 0x40

export function readInstruction(reader: Reader, previous: Instruction | undefined): Instruction {
  const at = reader.at
  const first = reader.byte()
  const op = first >= Prefix.gc && first <= Prefix.atomic ? prefixed(first, reader.leb()) : first
  const form = FORMS.get(op)
  if (!form) {
    throw new Error(
      `Cannot instrument the WebAssembly instruction ${describeUnsupported(op)}. Disable the feature that it belongs to`,
    )
  }
  const target = form.immediates(reader) ?? -1
  let constant: number | undefined
  if (previous?.op === Op.i32Const) constant = reader.bytes[at - 1] & SIGN_BIT ? 2 ** 32 : previous.target
  return { op, at, end: reader.at, target, constant, mayTrap: form.mayTrap }
}

/** Reads a function's code or a constant expression to its end. Keeps control flow, calls, growth and traps. */
export function readInstructions(reader: Reader): Instruction[] {
  const instructions: Instruction[] = []
  for (let depth = 1, instruction; depth > 0;) {
    instruction = readInstruction(reader, instruction)
    const { op, mayTrap } = instruction
    if (mayTrap || op <= Op.callIndirect || op === Op.memoryGrow) instructions.push(instruction)
    if (opensBlock(instruction)) depth++
    else if (op === Op.end) depth--
  }
  return instructions
}

/** The locals that a loop's code reads and then writes, and so carries from turn to turn. */
export function readCarriedLocals(reader: Reader, end: number): Set<number> {
  const firstUses = new Map<number, number>()
  const carried = new Set<number>()
  while (reader.at < end) {
    const { op, target: local } = readInstruction(reader, undefined)
    if (op < Op.localGet || op > Op.localTee) continue
    if (!firstUses.has(local)) firstUses.set(local, op)
    if (op !== Op.localGet && firstUses.get(local) === Op.localGet) carried.add(local)
  }
  return carried
}

export const opensBlock = ({ op }: Instruction): boolean => op >= Op.block && op <= Op.if
export const isBranch = ({ op }: Instruction): boolean => op >= Op.br && op <= Op.brTable
export const isCall = ({ op }: Instruction): boolean => op === Op.call || op === Op.callIndirect
