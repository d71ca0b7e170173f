import type { Comparer, Pair } from './comparer.ts'
import { type Heap, type Span, isNumberType, sizeOf } from './heap.ts'
import { Reference, Scalar, type Value, Vector, isNull } from './value.ts'

/** `Object.is`, across number types by exact value. */
export function isSame(a: Value, b: Value, zerosAreOne: boolean): boolean {
  if (a instanceof Scalar && b instanceof Scalar) {
    const [x, y] = [a.value, b.value]
    // `==` compares a bigint with a number exactly.
    // oxlint-disable-next-line eqeqeq
    if (x == y) return zerosAreOne || Object.is(x, -0) === Object.is(y, -0)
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
        } else if (!isSame(actual, expected, this.comparer.zerosAreOne)) return pair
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
    const { heap, settle, members } = this.comparer
    const { layout } = a
    // An unmanaged object can share its address with its first field.
    const key = `${layout.name} ${a.address} ${b.layout.name} ${b.address}`
    const verdict = this.assumes(key) || settle(a, b)
    if (verdict !== undefined) return verdict
    this.assumed.add(key)

    yield* members(parent, a, b)
    if (layout.kind === 'object') return true
    if (layout.kind === 'map' || layout.kind === 'set') return this.haveSameEntries(parent, a, b)

    const { isComputed } = parent
    const [x, y] = [heap.span(a), heap.span(b)]
    for (let index = countIdentical(heap, x, y); index < Math.min(x.length, y.length); index++) {
      yield { actual: heap.item(x, index), expected: heap.item(y, index), parent, key: index, isComputed }
    }
    return x.length === y.length
  }

  /** In any order, each entry used once. */
  private haveSameEntries({ isComputed }: Pair, a: Reference, b: Reference): boolean {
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
        (actual, index) =>
          !new Comparison(this.comparer, this).find({ actual, expected: other[index], isComputed }),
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
