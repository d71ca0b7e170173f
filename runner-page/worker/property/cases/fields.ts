/** A plain number fills four bytes at most. */
export type Field = [offset: number, size: number, bits: bigint | number]

export const align = (offset: number, size: number): number => Math.ceil(offset / size) * size
export const words = (...values: number[]): Field[] => values.map((value, index) => [4 * index, 4, value])

export function toBytes(fields: Field[], length = 0): Uint8Array {
  const bytes = new Uint8Array(fields.reduce((end, [offset, size]) => Math.max(end, offset + size), length))
  for (const [offset, size, bits] of fields) {
    for (let done = 0; done < size; done += 4) {
      const word = typeof bits === 'number' ? bits : Number(BigInt.asUintN(32, bits >> BigInt(8 * done)))
      for (let byte = 0; byte < Math.min(4, size); byte++) bytes[offset + done + byte] = word >>> (8 * byte)
    }
  }
  return bytes
}
