import type { Portable, PortableItem, PortableNode } from '../../../protocol.ts'
import { toBase64 } from '../../base64.ts'
import { type Heap, isNumberType, sizeOf } from './heap.ts'
import { Reference, Scalar, type Value } from './value.ts'

export interface Limits {
  /** Fields, items and entries in all. A hundred characters of a string count as one. */
  parts: number
  depth: number
}

const floatBits = new DataView(new ArrayBuffer(8))

function bitsOf({ type, value, nanBits }: Scalar): bigint {
  if (nanBits !== undefined) return nanBits
  if (type !== 'f32' && type !== 'f64') return BigInt.asUintN(sizeOf(type) * 8, BigInt(value))
  if (type === 'f32') floatBits.setFloat32(0, value as number)
  else floatBits.setFloat64(0, value as number)
  return type === 'f32' ? BigInt(floatBits.getUint32(0)) : floatBits.getBigUint64(0)
}

/** An exact copy of a value that can leave the engine, or undefined if it is beyond the limits. */
export function toPortable(heap: Heap, value: Value, limits: Limits): Portable | undefined {
  const queue: { reference: Reference; depth: number }[] = []
  const indices = new Map<string, number>()
  let parts = 0

  function itemOf(part: Value, depth: number): PortableItem {
    if (typeof part === 'string') parts += part.length / 100
    if (part === null || typeof part !== 'object') return part
    if (part instanceof Scalar) return [part.type, bitsOf(part).toString(16)]
    if (!(part instanceof Reference)) return ['v128', part.bits.toString(16)]
    const key = `${part.layout.name} ${part.address}`
    if (!indices.has(key)) indices.set(key, queue.push({ reference: part, depth }) - 1)
    return indices.get(key)!
  }

  function contentsOf(reference: Reference, depth: number): PortableNode {
    const { kind, name } = reference.layout
    const inner = (part: Value): PortableItem => itemOf(part, depth + 1)
    if (kind === 'function') return { kind }
    if (kind === 'map')
      return { kind, entries: [...heap.entries(reference)].map(([key, part]) => [inner(key), inner(part)]) }
    if (kind === 'set') return { kind, name, items: [...heap.items(reference)].map(inner) }
    const { type, start, length } = heap.span(reference)
    if (!isNumberType(type)) return { kind: 'list', name, items: [...heap.items(reference)].map(inner) }
    return { kind: 'numbers', name, type, base64: toBase64(heap.bytes(start, length * sizeOf(type))) }
  }

  function nodeOf(reference: Reference, depth: number): PortableNode {
    const { layout, address } = reference
    if (layout.kind !== 'object' && layout.fields.length === 0) return contentsOf(reference, depth)
    const fields = heap.fields(reference)
    // A subclass of a container is an object that holds that container.
    if (layout.kind !== 'object')
      fields.push(['[contents]', new Reference({ ...layout, name: 'Array', fields: [] }, address)])
    return {
      kind: 'object',
      name: layout.name,
      fields: fields.map(([key, part]) => [key, itemOf(part, depth + 1)]),
    }
  }

  const root = itemOf(value, 0)
  const nodes: PortableNode[] = []
  for (const { reference, depth } of queue) {
    parts += reference.layout.fields.length + (heap.size(reference) ?? 0)
    if (parts > limits.parts || depth > limits.depth) return undefined
    nodes.push(nodeOf(reference, depth))
  }
  return parts > limits.parts ? undefined : { root, nodes }
}
