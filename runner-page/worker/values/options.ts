import type { Heap } from './heap.ts'
import { Reference, type Value, numberOf } from './value.ts'

/** A field of an options object, in which -1 is "not set". */
export function readOption(heap: Heap, options: Value, name: string): number | undefined {
  const value = options instanceof Reference ? heap.field(options, `_${name}`) : undefined
  return value === undefined || numberOf(value) === -1 ? undefined : numberOf(value)
}
