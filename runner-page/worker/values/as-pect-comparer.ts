// as-pect compiles its comparisons for the declared types, so those decide how two objects are compared.
import type { Accessor } from '../../../protocol.ts'
import { type Compared, type Comparer, type Pair, askOwnEquality, fieldPairs } from './comparer.ts'
import { Reference, type Value, numberOf } from './value.ts'

/** What `a == b` gives in AssemblyScript. A method that is merely named `equals` plays no part. */
export function areOperatorEqual(instance: Compared, a: Reference, b: Reference): boolean {
  const owners = a.declared.equals?.isOperator ? [a.layout, a.declared] : []
  for (const owner of owners) {
    const verdict = askOwnEquality(instance, owner, a, b)
    if (verdict !== undefined) return verdict
  }
  return a.address === b.address
}

const accessorOf = ({ layout }: Reference, name: string): Accessor | undefined =>
  layout.accessors?.find((each) => each.name === name)

function call({ heap, exports }: Compared, owner: Reference, accessor: Accessor, index?: number): Value {
  const value = heap.lift(accessor.type, (exports[accessor.exported] as Function)(owner.address, index))
  // The next call could collect it.
  if (value instanceof Reference && value.layout.id !== undefined)
    (exports['__vitest_retain'] as Function)(value.address)
  return value
}

function member(instance: Compared, owner: Reference, name: string): Value | undefined {
  const getter = accessorOf(owner, name)
  return getter ? call(instance, owner, getter) : instance.heap.field(owner, name)
}

function* members(instance: Compared, parent: Pair, a: Reference, b: Reference): Generator<Pair> {
  if (a.declared.kind !== 'object') return
  const computed = (key: string | number, read: (owner: Reference) => Value | undefined): Pair => ({
    actual: read(a)!,
    expected: read(b)!,
    parent,
    key,
    isComputed: true,
  })

  // A class with `[]` and a length is a list of its items, whatever else it holds.
  const length = accessorOf(a, '[]') && member(instance, a, 'length')
  if (length) {
    yield computed('length', (owner) => member(instance, owner, 'length'))
    for (let index = 0; index < numberOf(length); index++)
      yield computed(index, (owner) => call(instance, owner, accessorOf(owner, '[]')!, index))
    return
  }
  yield* fieldPairs(instance.heap, parent, a, b)
  // A getter such as `inverse` makes a new object each time, which has that getter again.
  if (parent.isComputed) return
  for (const { name } of a.layout.accessors ?? [])
    if (name !== '[]') yield computed(name, (owner) => member(instance, owner, name))
}

/** The equality of as-pect's `toStrictEqual`. */
export const createAsPectComparer = (instance: Compared): Comparer => ({
  heap: instance.heap,
  zerosAreOne: true,
  settle(a, b) {
    // An `==` that says no does not have the last word.
    if (a.address === b.address || areOperatorEqual(instance, a, b)) return true
    const { kind, name, id } = a.layout
    if (kind === 'function' || kind !== b.layout.kind) return false
    if (kind === 'object') return a.layout === b.layout || b.layout.lineage.includes(id!) ? undefined : false
    // A `DataView` has no `[]`, so its fields are compared, and one of them is a pointer.
    if (name === 'DataView' && instance.heap.span(a).start !== instance.heap.span(b).start) return false
    return undefined
  },
  members: (parent, a, b) => members(instance, parent, a, b),
})
