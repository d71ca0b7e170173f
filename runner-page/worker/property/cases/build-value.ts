import type { Layout, ValueType } from '../../../../protocol.ts'
import { FatalError } from '../../errors.ts'
import type { Instance } from '../../instance.ts'
import { BUFFER_ID, STRING_ID, sizeOf } from '../../values/heap.ts'
import { floatChoice, intChoice, unitsChoice } from '../choices/choice.ts'
import { bitsOf } from '../choices/floats.ts'
import type { Source } from '../choices/source.ts'
import { type Field, align, toBytes, words } from './fields.ts'

const MAX_UNITS = 256
/** The longest container at each depth. Further down, containers are empty and what may be null is. */
const MAX_ITEMS = [100, 16, 8, 4, 2, 2, 2, 2]
const MAX_DEPTH = 64
const LATEST_DATE = 8_640_000_000_000_000n

/** A value as memory holds it: its bits, or its address. */
interface Built {
  bits: bigint
  /** What a map compares, if that is not the bits. */
  key?: string | number
}

/** Draws a value of any type, and lays it out in an instance's memory as the compiler would. */
export class ValueBuilder {
  private readonly instance: Instance
  private readonly source: Source

  constructor(instance: Instance, source: Source) {
    this.instance = instance
    this.source = source
  }

  /** `path` names the place of the value, for an error. */
  value(type: ValueType, path: string, depth = 0): Built {
    if (type === 'opaque')
      throw new FatalError(`g.any cannot make ${path}, which is a reference of the host.`)
    if (typeof type === 'string') return this.number(type)
    const layout = this.instance.heap.layouts.all[type.layout]
    const make = (): Built => this.reference(layout, path || layout.name, depth)
    if (!type.nullable) return make()
    const canExist = depth < MAX_ITEMS.length && this.classesFor(layout).length > 0
    return this.list(Number(canExist), make)[0] ?? { bits: 0n }
  }

  /** A string, or a buffer or an array of bytes. */
  units(layout: Layout, maxLength: number): Built {
    if (layout.kind !== 'string') {
      const { value } = this.source.draw(unitsChoice('bytes', maxLength))
      return this.sequence(layout, new Uint8Array(value), value.length, [])
    }
    const { value } = this.source.draw(unitsChoice('string', maxLength))
    return {
      bits: BigInt(this.allocate(STRING_ID, new Uint8Array(new Uint16Array(value).buffer))),
      key: `${value}`,
    }
  }

  private number(type: Extract<ValueType, string>): Built {
    if (type === 'v128') return { bits: this.number('u64').bits | (this.number('u64').bits << 64n) }
    if (type === 'f32' || type === 'f64') {
      const choice = this.source.draw(floatChoice(type === 'f32' ? 32 : 64, NaN, NaN))
      return { bits: bitsOf(choice), key: choice.value }
    }
    const count = type === 'bool' ? 2n : 1n << BigInt(8 * sizeOf(type))
    const min = type.startsWith('i') ? -count / 2n : 0n
    return { bits: this.source.draw(intChoice(min, min + count - 1n)).value }
  }

  private list<T>(maxLength: number, item: () => T): T[] {
    const items = Array.from({ length: this.source.openList(maxLength) }, () => {
      this.source.nextItem()
      return item()
    })
    this.source.closeList()
    return items
  }

  /** The class itself, or else those that implement it, in an order that is the same in every build. */
  private classesFor(declared: Layout): Layout[] {
    if (declared.kind === 'function') return []
    if (!declared.abstract) return [declared]
    return this.instance.heap.layouts.all
      .filter(({ abstract, lineage }) => !abstract && lineage.includes(declared.id!))
      .toSorted((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name)))
  }

  private reference(declared: Layout, path: string, depth: number): Built {
    const classes = this.classesFor(declared)
    if (classes.length === 0 || depth > MAX_DEPTH) {
      const [why, where] =
        classes.length > 0
          ? ['holds itself without end', path.split('.', 3).join('.')]
          : [declared.kind === 'function' ? 'is a function' : 'no class in use implements', path]
      throw new FatalError(`g.any cannot make ${where}, which ${why}. Write a generator function for it.`)
    }
    const layout = declared.abstract ? this.chooseClass(classes, depth) : declared
    const { kind, contents } = layout
    if (kind === 'string') return this.units(layout, MAX_UNITS)
    if (/^(wasi_)?Date$/.test(layout.name) && layout.fields.at(-1)?.name === 'epochMillis')
      return this.date(layout)

    const fields = layout.fields.map(({ name, offset, type }): Field => [
      offset,
      sizeOf(type),
      this.value(type, `${path}.${name}`, depth + 1).bits,
    ])
    if (kind === 'object') return this.object(layout, fields)
    const [type = 'u8'] = contents
    if (kind !== 'map' && kind !== 'set' && type === 'u8' && fields.length === 0)
      return this.units(layout, MAX_UNITS)
    const entries = this.list(MAX_ITEMS[depth] ?? 0, () =>
      (contents.length > 0 ? contents : [type]).map((each) =>
        this.value(each, `an item of ${path}`, depth + 1),
      ),
    )
    if (kind === 'map' || kind === 'set') return this.table(layout, entries, fields)
    const size = sizeOf(type)
    const bytes = toBytes(entries.map(([{ bits }], index) => [index * size, size, bits]))
    return this.sequence(layout, bytes, entries.length, fields)
  }

  /** Deep down, only classes that hold no more of their kind, so that a tree ends. */
  private chooseClass(classes: Layout[], depth: number): Layout {
    const { all } = this.instance.heap.layouts
    const isLeaf = ({ fields }: Layout): boolean =>
      fields.every(({ type }) => typeof type === 'string' || type.nullable || !all[type.layout].abstract)
    const leaves = classes.filter(isLeaf)
    const choices =
      depth >= MAX_ITEMS.length / 2 && leaves.length > 0 ? leaves : [...new Set([...leaves, ...classes])]
    return choices[Number(this.source.draw(intChoice(0n, BigInt(choices.length - 1))).value)]
  }

  /** Its fields must agree with each other. */
  private date(layout: Layout): Built {
    const epochMillis = this.source.draw(intChoice(-LATEST_DATE, LATEST_DATE)).value
    const date = new Date(Number(epochMillis))
    const values = {
      epochMillis,
      year: date.getUTCFullYear(),
      month: date.getUTCMonth() + 1,
      day: date.getUTCDate(),
    }
    return this.object(
      layout,
      layout.fields.map(({ name, offset, type }) => [
        offset,
        sizeOf(type),
        values[name as keyof typeof values],
      ]),
    )
  }

  private sequence(layout: Layout, bytes: Uint8Array, length: number, fields: Field[]): Built {
    if (layout.kind !== 'array' && layout.kind !== 'view')
      return { bits: BigInt(this.allocate(layout.id, bytes)) }
    const buffer = this.allocate(BUFFER_ID, bytes)
    const header = words(buffer, buffer, bytes.length, ...(layout.kind === 'array' ? [length] : []))
    return this.object(layout, [...header, ...fields])
  }

  /**
   * A map or a set. Every bucket leads to one chain of all the entries, so no key need be hashed here.
   * Lookups find them all the same, and the first rehash sorts them into their buckets.
   */
  private table(layout: Layout, drawn: Built[][], fields: Field[]): Built {
    const byKey = new Map(drawn.map((entry) => [entry[0].key ?? entry[0].bits, entry]))
    // No lookup could find it.
    byKey.delete(NaN)
    const sizes = [...layout.contents.map(sizeOf), 4]
    let end = 0
    const offsets = sizes.map((size) => (end = align(end, size) + size) - size)
    const stride = align(end, Math.max(...sizes))
    const count = byKey.size
    const capacity = 1 << (32 - Math.clz32(Math.max(count, 3)))

    const entries = this.allocate(BUFFER_ID, new Uint8Array(capacity * stride))
    const addressOf = (index: number): number => (index < 0 ? 0 : entries + index * stride)
    for (const [index, entry] of [...byKey.values()].entries()) {
      const parts = [...entry.map(({ bits }) => bits), addressOf(index - 1)]
      this.instance.heap
        .bytes(addressOf(index), stride)
        .set(toBytes(parts.map((bits, at) => [offsets[at], sizes[at], bits])))
    }
    const buckets = this.allocate(
      BUFFER_ID,
      new Uint8Array(new Uint32Array(capacity).fill(addressOf(count - 1)).buffer),
    )
    return this.object(layout, [...words(buckets, capacity - 1, entries, capacity, count, count), ...fields])
  }

  private object(layout: Layout, fields: Field[]): Built {
    return { bits: BigInt(this.allocate(layout.id, toBytes(fields))) }
  }

  /** Everything is retained until the case ends, as the collector does not hear of the links made here. */
  private allocate(id: number | undefined, contents: Uint8Array): number {
    const { instance } = this
    return instance.exports.__vitest_retain(instance.allocate(id ?? BUFFER_ID, contents)) >>> 0
  }
}
