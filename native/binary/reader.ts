import { Type } from './opcodes.ts'

const utf8 = new TextDecoder()

/** A cursor over WebAssembly's binary format. */
export class Reader {
  readonly bytes: Uint8Array
  at: number

  constructor(bytes: Uint8Array, at: number) {
    this.bytes = bytes
    this.at = at
  }

  byte(): number {
    if (this.at >= this.bytes.length) throw new Error('The compiled module ends unexpectedly')
    return this.bytes[this.at++]
  }

  /** An unsigned number. It reads past a signed or 64-bit one too, but gets the value wrong. */
  leb(): number {
    let value = 0
    for (let scale = 1; ; scale *= 128) {
      const byte = this.byte()
      value += (byte & 0x7f) * scale
      if (byte < 0x80) return value
    }
  }

  blob(): Uint8Array {
    const length = this.leb()
    return this.bytes.subarray(this.at, (this.at += length))
  }

  name(): string {
    return utf8.decode(this.blob())
  }

  /** A value type, or the type of a block. */
  type(): number {
    const code = this.leb()
    if (code === Type.nullableReference || code === Type.reference) this.leb()
    return code
  }

  vector<T>(read: () => T): T[] {
    const items: T[] = []
    for (let left = this.leb(); left > 0; left--) items.push(read())
    return items
  }
}
