const NULLABLE_REFERENCE = 0x63
const REFERENCE = 0x64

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

  name(): string {
    const length = this.leb()
    return new TextDecoder().decode(this.bytes.subarray(this.at, (this.at += length)))
  }

  /** A value type, or the type of a block. */
  type(): number {
    const code = this.leb()
    if (code === NULLABLE_REFERENCE || code === REFERENCE) this.leb()
    return code
  }

  vector<T>(read: () => T): T[] {
    return Array.from({ length: this.leb() }, read)
  }
}
