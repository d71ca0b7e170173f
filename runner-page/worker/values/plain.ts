import type { Heap } from './heap.ts'
import { show } from './show.ts'
import { Reference, Scalar, type Value, isList } from './value.ts'

const MAX_DEPTH = 8

/** A value as JSON holds it, for reporters. What JSON cannot hold becomes text. */
export function toPlain(heap: Heap, value: Value, depth = 0): unknown {
  if (value === null || typeof value !== 'object') return value
  if (value instanceof Scalar) {
    const number = Number(value.value)
    const fits = typeof value.value === 'bigint' ? Number.isSafeInteger(number) : Number.isFinite(number)
    if (fits) return number
  } else if (value instanceof Reference && depth < MAX_DEPTH) {
    const inner = (part: Value): unknown => toPlain(heap, part, depth + 1)
    if (value.layout.kind === 'object')
      return Object.fromEntries(heap.fields(value).map(([key, part]) => [key, inner(part)]))
    if (isList(value)) return [...heap.items(value)].map(inner)
  }
  return show(heap, value)
}
