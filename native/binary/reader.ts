const NULLABLE_REFERENCE = 0x63
const REFERENCE = 0x64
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

  /** Also skips a signed or 64-bit number, whose value it gets wrong. */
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
    if (code === NULLABLE_REFERENCE || code === REFERENCE) this.leb()
    return code
  }

  vector<T>(read: () => T): T[] {
    const items: T[] = []
    for (let left = this.leb(); left > 0; left--) items.push(read())
    return items
  }
}
