import type { Layout, NumberType, ValueType } from '../../../protocol.ts'
import { Reference, Scalar, type Value, Vector } from './value.ts'

// prettier-ignore
const SIZES: Record<string, number> = { bool: 1, i8: 1, u8: 1, i16: 2, u16: 2, i64: 8, u64: 8, f64: 8, v128: 16 }
/** Up to this length, making a view of a string costs more than reading it unit by unit. */
const SHORT_STRING = 12
const ID_OFFSET = -8
const SIZE_OFFSET = -4
const align = (offset: number, size: number): number => Math.ceil(offset / size) * size

// These class ids are the same in every AssemblyScript program.
export const BUFFER_ID = 1
export const STRING_ID = 2

export const sizeOf = (type: ValueType): number => (typeof type === 'string' && SIZES[type]) || 4

export const isNumberType = (type: ValueType): type is NumberType =>
  typeof type === 'string' && type !== 'bool' && type !== 'v128' && type !== 'opaque'

/** Items that lie one after another. */
export interface Span {
  type: ValueType
  start: number
  length: number
}

export class Layouts {
  readonly all: Layout[]
  readonly byId: Map<number | undefined, Layout>

  constructor(all: Layout[]) {
    this.all = all
    this.byId = new Map(all.map((layout) => [layout.id, layout]))
  }
}

/** Reads AssemblyScript values out of an instance's memory. */
export class Heap {
  readonly memory: WebAssembly.Memory
  readonly layouts: Layouts
  private cachedView: DataView
  /** Empty once the memory has grown, which is quicker to see than a new buffer. Always so for a shared memory. */
  private canary = new Uint8Array(0)

  constructor(memory: WebAssembly.Memory, layouts: Layouts) {
    this.memory = memory
    this.layouts = layouts
    this.cachedView = new DataView(memory.buffer)
  }

  /** Growing a memory replaces its buffer. */
  get view(): DataView {
    if (this.canary.length > 0) return this.cachedView
    const { buffer } = this.memory
    if (buffer instanceof ArrayBuffer) this.canary = new Uint8Array(buffer, 0, 1)
    return this.cachedView.buffer === buffer ? this.cachedView : (this.cachedView = new DataView(buffer))
  }

  word(address: number): number {
    return this.view.getUint32(address, true)
  }

  bytes(start: number, length: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, start, length)
  }

  /** The contents of a managed block, such as an `ArrayBuffer`. */
  block(address: number): Uint8Array {
    return this.bytes(address, this.word(address + SIZE_OFFSET))
  }

  /** Not through `TextDecoder`, which would replace lone surrogates. */
  string(pointer: number): string | null {
    const address = pointer >>> 0
    if (address === 0) return null
    const length = this.word(address + SIZE_OFFSET) >>> 1
    let text = ''
    if (length <= SHORT_STRING) {
      for (let index = 0; index < length; index++)
        text += String.fromCharCode(this.view.getUint16(address + 2 * index, true))
      return text
    }
    const units = new Uint16Array(this.memory.buffer, address, length)
    for (let start = 0; start < units.length; start += 4096) {
      text += String.fromCharCode.apply(null, units.subarray(start, start + 4096) as unknown as number[])
    }
    return text
  }

  /** A string, with null read as empty. */
  text(pointer: number): string {
    return this.string(pointer) ?? ''
  }

  /** A managed object, as its class at run time. */
  object(pointer: number): Reference {
    const address = pointer >>> 0
    return new Reference(this.layouts.byId.get(this.word(address + ID_OFFSET))!, address)
  }

  read(type: ValueType, address: number): Value {
    const { view } = this
    if (typeof type === 'object') return this.follow(this.layouts.all[type.layout], this.word(address))
    if (type === 'bool') return view.getUint8(address) !== 0
    if (type === 'v128')
      return new Vector(view.getBigUint64(address, true) | (view.getBigUint64(address + 8, true) << 64n))
    if (type === 'opaque') throw new TypeError('A value of this type cannot be read from memory')

    const value = readNumber(view, type, address)
    if (!Number.isNaN(value)) return new Scalar(type, value)
    return new Scalar(
      type,
      value,
      type === 'f32' ? BigInt(this.word(address)) : view.getBigUint64(address, true),
    )
  }

  /** A value that a function of the module returned. */
  lift(type: ValueType, result: number | bigint): Value {
    if (typeof type === 'object') return this.follow(this.layouts.all[type.layout], Number(result) >>> 0)
    if (type === 'bool') return result !== 0
    if (type === 'f32' || type === 'f64') return new Scalar(type, result)
    if (!isNumberType(type)) throw new TypeError('A value of this type cannot be read')
    // WASM has only signed words, whose upper bits mean nothing for a narrow type.
    const bits = new DataView(BigInt64Array.of(BigInt(result)).buffer)
    return new Scalar(type, readNumber(bits, type, 0))
  }

  field({ layout, address }: Reference, name: string): Value | undefined {
    const field = layout.fields.find((each) => each.name === name)
    return field && this.read(field.type, address + field.offset)
  }

  fields({ layout, address }: Reference): [string, Value][] {
    return layout.fields.map(({ name, type, offset }) => [name, this.read(type, address + offset)])
  }

  /** Of a list or a buffer. */
  span({ layout, address }: Reference): Span {
    const [type = 'u8'] = layout.contents
    if (layout.kind === 'array')
      return { type, start: this.word(address + 4), length: this.word(address + 12) }
    if (layout.kind === 'view')
      return { type, start: this.word(address + 4), length: this.word(address + 8) / sizeOf(type) }
    return { type, start: address, length: this.word(address + SIZE_OFFSET) / sizeOf(type) }
  }

  item({ type, start }: Span, index: number): Value {
    return this.read(type, start + index * sizeOf(type))
  }

  /** The items of a list, a buffer or a set. */
  *items(container: Reference): Generator<Value> {
    if (container.layout.kind === 'set') for (const [item] of this.entries(container)) yield item
    else
      for (let span = this.span(container), index = 0; index < span.length; index++)
        yield this.item(span, index)
  }

  /** A map's `[key, value]` pairs or a set's `[item]`s, in the order they were added. */
  *entries({ layout, address }: Reference): Generator<Value[]> {
    // An entry is its key, its value if it has one, and a link whose lowest bit marks it as deleted.
    const sizes = [...layout.contents.map(sizeOf), 4]
    let end = 0
    const offsets = sizes.map((size) => (end = align(end, size) + size) - size)
    const stride = align(end, Math.max(...sizes))
    const [start, used] = [this.word(address + 8), this.word(address + 16)]
    for (let entry = start; entry < start + used * stride; entry += stride) {
      if (this.word(entry + offsets.at(-1)!) & 1) continue
      yield layout.contents.map((type, index) => this.read(type, entry + offsets[index]))
    }
  }

  /** How many items or entries a container has. */
  size(container: Reference): number | undefined {
    const { kind } = container.layout
    if (kind === 'map' || kind === 'set') return this.word(container.address + 20)
    return kind === 'object' || kind === 'function' ? undefined : this.span(container).length
  }

  private follow(declared: Layout, address: number): Value {
    if (address === 0) return null
    // A pointer cast to a class has no header to go by.
    const actual =
      declared.id !== undefined && address >= 8 && this.layouts.byId.get(this.word(address + ID_OFFSET))
    const layout = actual && actual.lineage.includes(declared.id!) ? actual : declared
    return layout.kind === 'string' ? this.string(address) : new Reference(layout, address, declared)
  }
}

function readNumber(view: DataView, type: NumberType, address: number): number | bigint {
  // prettier-ignore
  switch (type) {
    case 'i32': return view.getInt32(address, true)
    case 'f64': return view.getFloat64(address, true)
    case 'f32': return view.getFloat32(address, true)
    case 'i64': return view.getBigInt64(address, true)
    case 'u64': return view.getBigUint64(address, true)
    case 'i16': return view.getInt16(address, true)
    case 'u16': return view.getUint16(address, true)
    case 'i8': return view.getInt8(address)
    case 'u8': return view.getUint8(address)
    default: return view.getUint32(address, true)
  }
}
