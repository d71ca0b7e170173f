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

export const I32 = 0x7f
export const FUNCTION_REFERENCE = 0x70
export const IF = [0x04, 0x40]
export const END = 0x0b
export const RETURN = 0x0f
export const DROP = 0x1a
export const EQZ = 0x45
export const EQ = 0x46
export const LESS = 0x49
export const SUB = 0x6b
export const AND = 0x71

export const constant = (value: number): number[] => [0x41, ...signedLeb(value)]
export const call = (index: number): number[] => [0x10, ...leb(index)]
export const localGet = (index: number): number[] => [0x20, ...leb(index)]
export const localSet = (index: number): number[] => [0x21, ...leb(index)]
export const localTee = (index: number): number[] => [0x22, ...leb(index)]
export const globalGet = (index: number): number[] => [0x23, ...leb(index)]
export const globalSet = (index: number): number[] => [0x24, ...leb(index)]
