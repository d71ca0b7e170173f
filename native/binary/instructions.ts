import type { Reader } from './reader.ts'

export const Op = {
  unreachable: 0x00,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  call: 0x10,
  callIndirect: 0x11,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  memoryGrow: 0x40,
} as const

export interface Instruction {
  /** The first byte. */
  op: number
  at: number
  end: number
  /** The function that a direct call calls. */
  callee: number
  mayTrap: boolean
}

const within = (value: number, low: number, high: number): boolean => value >= low && value <= high

// prettier-ignore
const ONE_NUMBER = new Set([Op.br, Op.brIf, 0x20, 0x21, 0x22, 0x23, 0x24, 0x25, 0x26, 0x3f, 0x40, 0x41, 0x42, 0xd0, 0xd2])
const BARE = new Set([0x00, 0x01, 0x05, 0x0b, 0x0f, 0x1a, 0x1b, 0xd1, 0xd3, 0xd4])
// Division, remainder, and truncation of floats.
// prettier-ignore
const TRAPPING_ARITHMETIC = new Set([0x6d, 0x6e, 0x6f, 0x70, 0x7f, 0x80, 0x81, 0x82, 0xa8, 0xa9, 0xaa, 0xab, 0xae, 0xaf, 0xb0, 0xb1])
const BULK_OPERANDS = [0, 0, 0, 0, 0, 0, 0, 0, 2, 1, 2, 1, 2, 1, 2, 1, 1, 1]

function skipMemoryArgument(reader: Reader): true {
  const namesMemory = reader.leb() & 0x40
  if (namesMemory) reader.leb()
  reader.leb()
  return true
}

/** The instructions behind a prefix byte. Like `skipOperands`, it returns whether they may trap. */
function skipPrefixed(reader: Reader, prefix: number): boolean {
  const op = reader.leb()
  if (prefix === 0xfc && op < BULK_OPERANDS.length) {
    for (let left = BULK_OPERANDS[op]; left > 0; left--) reader.leb()
    return op >= 8
  }
  if (prefix === 0xfd) {
    const usesMemory = op <= 11 || within(op, 84, 93)
    if (usesMemory) skipMemoryArgument(reader)
    if (op === 12 || op === 13) reader.at += 16
    if (within(op, 21, 34) || within(op, 84, 91)) reader.at += 1
    return usesMemory
  }
  if (prefix === 0xfe) {
    const isFence = op === 3
    if (isFence) reader.byte()
    return !isFence && skipMemoryArgument(reader)
  }
  if (prefix === 0xfb && within(op, 28, 30)) return true
  throw new Error(`Cannot instrument the WebAssembly instruction 0x${prefix.toString(16)} ${op}`)
}

function skipOperands(reader: Reader, op: number): boolean {
  if (ONE_NUMBER.has(op)) reader.leb()
  else if (BARE.has(op) || within(op, 0x45, 0xc4)) return op === Op.unreachable || TRAPPING_ARITHMETIC.has(op)
  else if (within(op, 0x28, 0x3e)) return skipMemoryArgument(reader)
  else if (within(op, Op.block, Op.if)) reader.type()
  else if (op === 0x43) reader.at += 4
  else if (op === 0x44) reader.at += 8
  else if (op === 0x1c) reader.vector(() => reader.type())
  else if (op === Op.brTable) for (let targets = reader.leb(); targets >= 0; targets--) reader.leb()
  else if (op === Op.callIndirect) for (let operands = 2; operands > 0; operands--) reader.leb()
  else return skipPrefixed(reader, op)
  return false
}

/** Reads a function's code or a constant expression to its end. Keeps control flow, calls, growth and traps. */
export function readInstructions(reader: Reader): Instruction[] {
  const instructions: Instruction[] = []
  for (let depth = 1; depth > 0;) {
    const at = reader.at
    const op = reader.byte()
    const callee = op === Op.call ? reader.leb() : -1
    const mayTrap = op !== Op.call && skipOperands(reader, op)
    if (mayTrap || op <= Op.callIndirect || op === Op.memoryGrow)
      instructions.push({ op, at, end: reader.at, callee, mayTrap })
    if (within(op, Op.block, Op.if)) depth++
    else if (op === Op.end) depth--
  }
  return instructions
}

/** The locals that a loop's code reads and then writes, and so carries from turn to turn. */
export function readCarriedLocals(reader: Reader, end: number): Set<number> {
  const firstUses = new Map<number, number>()
  const carried = new Set<number>()
  while (reader.at < end) {
    const op = reader.byte()
    if (within(op, Op.localGet, Op.localTee)) {
      const local = reader.leb()
      if (!firstUses.has(local)) firstUses.set(local, op)
      if (op !== Op.localGet && firstUses.get(local) === Op.localGet) carried.add(local)
    } else if (op === Op.call) reader.leb()
    else skipOperands(reader, op)
  }
  return carried
}

export const opensBlock = ({ op }: Instruction): boolean => within(op, Op.block, Op.if)
export const isCall = ({ op }: Instruction): boolean => op === Op.call || op === Op.callIndirect
