import { Op, Type } from './opcodes.ts'

export function leb(value: number): number[] {
  const rest = Math.floor(value / 128)
  return rest ? [(value & 0x7f) | 0x80, ...leb(rest)] : [value]
}

/** For values from 0 to 2^31 - 1, whose top bit must not read as a sign. */
function signedLeb(value: number): number[] {
  return value < 0x40 ? [value] : [(value & 0x7f) | 0x80, ...signedLeb(value >>> 7)]
}

export function name(text: string): number[] {
  const bytes = new TextEncoder().encode(text)
  return [...leb(bytes.length), ...bytes]
}

export const constant = (value: number): number[] => [Op.i32Const, ...signedLeb(value)]
export const call = (index: number): number[] => [Op.call, ...leb(index)]
export const localGet = (index: number): number[] => [Op.localGet, ...leb(index)]
export const localSet = (index: number): number[] => [Op.localSet, ...leb(index)]
export const localTee = (index: number): number[] => [Op.localTee, ...leb(index)]
export const globalGet = (index: number): number[] => [Op.globalGet, ...leb(index)]
export const globalSet = (index: number): number[] => [Op.globalSet, ...leb(index)]

/** A load or a store, with no promise of alignment. */
export function access(op: number, offset: number): number[] {
  const opcode = op > 0xff ? [Math.floor(op / 0x10000), ...leb(op % 0x10000)] : [op]
  return [...opcode, 0, ...leb(offset)]
}

/** Runs `body` if the value on the stack is not 0. */
export const ifTrue = (...body: number[][]): number[] => [Op.if, Type.emptyBlock, ...body.flat(), Op.end]

/** Takes the value of `amount` from a global. */
// prettier-ignore
export const decrease = (global: number, amount: number[]): number[] =>
  [...globalGet(global), ...amount, Op.i32Sub, ...globalSet(global)]

/** Runs `body` if a global is 0 or less. */
// prettier-ignore
export const ifSpent = (global: number, ...body: number[][]): number[] =>
  [...globalGet(global), ...constant(1), Op.i32LtS, ...ifTrue(...body)]
