import type { FloatChoice } from './choice.ts'

export const FORMATS = {
  32: { fraction: 23n, exponent: 8n, largest: 3.4028234663852886e38, leastNormal: 1.1754943508222875e-38 },
  64: { fraction: 52n, exponent: 11n, largest: Number.MAX_VALUE, leastNormal: 2.2250738585072014e-308 },
}
const USUAL_NAN = { 32: 0x7fc00000n, 64: 0x7ff8000000000000n }

const scratch = new DataView(new ArrayBuffer(8))

export const round = (value: number, width: 32 | 64): number => (width === 32 ? Math.fround(value) : value)

export function bitsOf({ value, nanBits, width }: Pick<FloatChoice, 'value' | 'nanBits' | 'width'>): bigint {
  if (Number.isNaN(value)) return nanBits ?? USUAL_NAN[width]
  if (width === 32) scratch.setFloat32(0, value)
  else scratch.setFloat64(0, value)
  return width === 32 ? BigInt(scratch.getUint32(0)) : scratch.getBigUint64(0)
}

export function fromBits(bits: bigint, width: 32 | 64): number {
  if (width === 32) scratch.setUint32(0, Number(BigInt.asUintN(32, bits)))
  else scratch.setBigUint64(0, bits)
  return width === 32 ? scratch.getFloat32(0) : scratch.getFloat64(0)
}

/** Here -0 is less than 0, so that a minimum of 0 rules it out. */
const isAtMost = (a: number, b: number): boolean => a < b || Object.is(a, b) || (Object.is(a, -0) && b === 0)

/** Gives the choice this value, rounded to its width, if the bounds allow it. Returns whether they do. */
export function setFloat(choice: FloatChoice, wanted: number, nanBits?: bigint): boolean {
  const { width, min, max } = choice
  const value = round(wanted, width)
  if (!Number.isNaN(min) && !(isAtMost(min, value) && isAtMost(value, max))) return false
  const isOwnNaN =
    nanBits !== undefined &&
    nanBits !== USUAL_NAN[width] &&
    nanBits >> BigInt(width) === 0n &&
    Number.isNaN(fromBits(nanBits, width))
  choice.value = value
  choice.nanBits = isOwnNaN ? nanBits : undefined
  return true
}

export const setFloatBits = (choice: FloatChoice, bits: bigint): boolean =>
  setFloat(choice, fromBits(bits, choice.width), BigInt.asUintN(choice.width, bits))

/** The number with the fewest digits that rounds to the same float: 0.1 for the `f32` nearest to it. */
export function shortest({ value, width }: Pick<FloatChoice, 'value' | 'width'>): number {
  if (width === 64 || value === 0) return value
  for (let digits = 1; digits < 10; digits++) {
    const short = Number(value.toPrecision(digits))
    if (Math.fround(short) === value) return short
  }
  return value
}
