import type { Layout } from '../../../protocol.ts'
import type { Heap } from './heap.ts'
import { type Reference, type Value, isList } from './value.ts'

/** Two values at the same place, and the way there. */
export interface Pair {
  actual: Value
  expected: Value
  parent?: Pair
  /** A field's name, or an item's index. */
  key?: string | number
  /** The way here leads through a getter. */
  isComputed?: boolean
}

/** The instance whose values are compared, which also runs the methods that their classes have for that. */
export interface Compared {
  readonly heap: Heap
  readonly exports: WebAssembly.Exports
}

/** What makes two objects equal. `equality.ts` does the walking, and compares the contents of containers. */
export interface Comparer {
  heap: Heap
  zerosAreOne: boolean
  /** Whether the two are equal, if that is known without looking inside them. */
  settle(a: Reference, b: Reference): boolean | undefined
  /** The parts that must be equal, apart from a container's contents. */
  members(parent: Pair, a: Reference, b: Reference): Iterable<Pair>
}

/** What the `==` or `equals` of `owner` says of the two, if there is one that takes `b`. */
export function askOwnEquality(
  { heap, exports }: Compared,
  { equals }: Layout,
  a: Reference,
  b: Reference,
): boolean | undefined {
  if (!equals?.accepts.some((index) => heap.layouts.all[index] === b.layout)) return undefined
  return (exports[equals.exported] as Function)(a.address, b.address) !== 0
}

export function* fieldPairs(heap: Heap, parent: Pair, a: Reference, b: Reference): Generator<Pair> {
  const { isComputed } = parent
  for (const { name, type, offset } of a.layout.fields) {
    const [actual, expected] = [heap.read(type, a.address + offset), heap.read(type, b.address + offset)]
    yield { actual, expected, parent, key: name, isComputed }
  }
}

function haveSameShape(a: Reference, b: Reference): boolean {
  const [x, y] = [a.layout, b.layout]
  if (x === y) return true
  const arePlainContainers = x.kind !== 'object' && x.fields.length + y.fields.length === 0
  return arePlainContainers && (x.kind === y.kind || (isList(a) && isList(b)))
}

/** The equality of `toEqual`. */
export const createComparer = (instance: Compared): Comparer => ({
  heap: instance.heap,
  zerosAreOne: false,
  settle(a, b) {
    if (a.layout.kind === 'function') return a.address === b.address
    const own = askOwnEquality(instance, a.layout, a, b) ?? askOwnEquality(instance, b.layout, b, a)
    if (own !== undefined) return own
    if (!haveSameShape(a, b)) return false
    return a.address === b.address && a.layout === b.layout ? true : undefined
  },
  members: (parent, a, b) => fieldPairs(instance.heap, parent, a, b),
})
