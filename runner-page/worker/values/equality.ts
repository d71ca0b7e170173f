import { type Heap, type Span, isNumberType, sizeOf } from './heap.ts'
import { Reference, Scalar, type Value, Vector, isList, isNull } from './value.ts'

/** Two values at the same place, and the way there. */
export interface Pair {
  actual: Value
  expected: Value
  parent?: Pair
  /** A field's name, or an item's index. */
  key?: string | number
}

export interface Comparer {
  heap: Heap
  /** Whether 0 equals -0. */
  loose: boolean
  /** Calls an exported `==` or `equals`. */
  callEquals(name: string, actual: number, expected: number): boolean
}

/** `Object.is`, across number types by exact value. */
export function isSame(a: Value, b: Value, loose: boolean): boolean {
  if (a instanceof Scalar && b instanceof Scalar) {
    const [x, y] = [a.value, b.value]
    // `==` compares a bigint with a number exactly.
    // oxlint-disable-next-line eqeqeq
    if (x == y) return loose || Object.is(x, -0) === Object.is(y, -0)
    return Number.isNaN(x) && Number.isNaN(y)
  }
  if (a instanceof Vector && b instanceof Vector) return a.bits === b.bits
  if (a instanceof Reference && b instanceof Reference) return a.address === b.address
  return a === b || (isNull(a) && isNull(b))
}

/** Equal for values that are the same, so that sets and maps need not try every pairing. */
function hashOf(value: Value): unknown {
  if (isNull(value)) return 0
  if (value instanceof Scalar) return Number(value.value)
  if (value instanceof Vector) return value.bits
  return value instanceof Reference ? Reference : value
}

function haveSameShape(a: Reference, b: Reference): boolean {
  const [x, y] = [a.layout, b.layout]
  if (x === y) return true
  const arePlainContainers = x.kind !== 'object' && x.fields.length + y.fields.length === 0
  return arePlainContainers && (x.kind === y.kind || (isList(a) && isList(b)))
}

/** Skips the leading items whose bytes are the same, which is how megabytes compare in milliseconds. */
function countIdentical(heap: Heap, a: Span, b: Span): number {
  if (a.type !== b.type || !isNumberType(a.type)) return 0
  const length = Math.min(a.length, b.length) * sizeOf(a.type)
  const [x, y] = [heap.bytes(a.start, length), heap.bytes(b.start, length)]
  let index = 0
  while (index < length && x[index] === y[index]) index++
  return Math.floor(index / sizeOf(a.type))
}

class Comparison {
  private readonly comparer: Comparer
  /** Pairs that are taken to be equal unless a difference turns up, which ends cycles. */
  private readonly assumed = new Set<string>()
  private readonly outer: Comparison | undefined

  constructor(comparer: Comparer, outer?: Comparison) {
    this.comparer = comparer
    this.outer = outer
  }

  /** Keeps a stack of its own, as a linked list is deeper than the engine's. */
  find(root: Pair): Pair | undefined {
    const open: Iterator<Pair, boolean>[] = []
    const parents: Pair[] = []
    for (let pair: Pair | undefined = root; pair || open.length > 0;) {
      if (pair) {
        const { actual, expected } = pair
        if (actual instanceof Reference && expected instanceof Reference) {
          open.push(this.parts(pair, actual, expected))
          parents.push(pair)
        } else if (!isSame(actual, expected, this.comparer.loose)) return pair
        if (open.length === 0) break
      }
      const next = open.at(-1)!.next()
      pair = next.done ? undefined : next.value
      if (!next.done) continue
      open.pop()
      const finished = parents.pop()
      if (!next.value) return finished
    }
    return undefined
  }

  private assumes(key: string): boolean {
    return this.assumed.has(key) || (this.outer?.assumes(key) ?? false)
  }

  /** Yields the pairs that must be equal as well, and returns whether all else is. */
  private *parts(parent: Pair, a: Reference, b: Reference): Generator<Pair, boolean> {
    const { heap, callEquals } = this.comparer
    const { layout } = a
    if (layout.kind === 'function') return a.address === b.address
    if (!haveSameShape(a, b)) return false
    // An unmanaged object can share its address with its first field.
    const key = `${layout.name} ${a.address} ${b.address}`
    if (this.assumes(key)) return true
    if (layout.equals && layout === b.layout) return callEquals(layout.equals, a.address, b.address)
    if (a.address === b.address && layout === b.layout) return true
    this.assumed.add(key)

    for (const { name, type, offset } of layout.fields) {
      yield {
        actual: heap.read(type, a.address + offset),
        expected: heap.read(type, b.address + offset),
        parent,
        key: name,
      }
    }
    if (layout.kind === 'object') return true
    if (layout.kind === 'map' || layout.kind === 'set') return this.haveSameEntries(a, b)

    const [x, y] = [heap.span(a), heap.span(b)]
    for (let index = countIdentical(heap, x, y); index < Math.min(x.length, y.length); index++) {
      yield { actual: heap.item(x, index), expected: heap.item(y, index), parent, key: index }
    }
    return x.length === y.length
  }

  /** In any order, each entry used once. */
  private haveSameEntries(a: Reference, b: Reference): boolean {
    const { heap } = this.comparer
    if (heap.size(a) !== heap.size(b)) return false
    const unmatched = new Map<unknown, Set<Value[]>>()
    for (const entry of heap.entries(b)) {
      const hash = hashOf(entry[0])
      unmatched.set(hash, (unmatched.get(hash) ?? new Set()).add(entry))
    }
    // A pairing that fails must leave no assumptions behind, so each gets a comparison of its own.
    const matches = (entry: Value[], other: Value[]): boolean =>
      entry.every(
        (actual, index) => !new Comparison(this.comparer, this).find({ actual, expected: other[index] }),
      )

    return [...heap.entries(a)].every((entry) => {
      const candidates = unmatched.get(hashOf(entry[0])) ?? new Set()
      for (const other of candidates) if (matches(entry, other)) return candidates.delete(other)
      return false
    })
  }
}

/** The first place where two values differ, if they do. */
export const findDifference = (comparer: Comparer, actual: Value, expected: Value): Pair | undefined =>
  new Comparison(comparer).find({ actual, expected })
