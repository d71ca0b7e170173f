import type { Layout, NumberType } from '../../../protocol.ts'

/** A number. It keeps a float's bits, which a JavaScript NaN need not. */
export class Scalar {
  readonly type: NumberType
  readonly value: number | bigint
  readonly nanBits: bigint | undefined

  constructor(type: NumberType, value: number | bigint, nanBits?: bigint) {
    this.type = type
    this.value = value
    this.nanBits = nanBits
  }
}

export class Vector {
  readonly bits: bigint

  constructor(bits: bigint) {
    this.bits = bits
  }
}

/** An object in WASM memory, which is read only as far as it is needed. */
export class Reference {
  readonly layout: Layout
  readonly address: number
  /** The type of the variable or field that it came from, which may be a base class. */
  readonly declared: Layout

  constructor(layout: Layout, address: number, declared = layout) {
    this.declared = declared
    this.layout = layout
    this.address = address
  }
}

export type Value = null | boolean | string | Scalar | Vector | Reference

const LISTS: ReadonlySet<Layout['kind']> = new Set(['array', 'staticArray', 'view'])

export const isList = (value: Value): value is Reference =>
  value instanceof Reference && LISTS.has(value.layout.kind)

export const isKind = (value: Value, kind: Layout['kind']): value is Reference =>
  value instanceof Reference && value.layout.kind === kind

/** An instance of one of the test library's classes. */
export const isInternal = (value: Value | undefined, name: string): value is Reference =>
  value instanceof Reference && value.layout.internal && value.layout.name === name

/** A pointer of 0 is null too. */
export const isNull = (value: Value): boolean =>
  value === null || (value instanceof Scalar && value.type === 'usize' && value.value === 0)

export const numberOf = (value: Value | undefined): number => Number((value as Scalar).value)
