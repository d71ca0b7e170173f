import type { Failure, Portable, PortableItem } from '../../../protocol.ts'
import type { Pair } from './comparer.ts'
import type { Heap } from './heap.ts'
import { toPortable } from './portable.ts'
import { show } from './show.ts'
import { Reference, type Value, isKind, isList } from './value.ts'

const WHOLE = { parts: 1000, depth: 20 }
const ITEMS_AROUND = 3
const CHARACTERS_AROUND = 200
const PATH_ENDS = 5

/** `.left.items[3]`, with a repeated step counted: `(.next × 99999).value`. */
function pathOf(difference: Pair): string {
  const runs: { step: string; count: number }[] = []
  for (let pair = difference; pair.parent; pair = pair.parent) {
    const step = typeof pair.key === 'number' ? `[${pair.key}]` : `.${pair.key}`
    if (runs.at(-1)?.step === step) runs.at(-1)!.count++
    else runs.push({ step, count: 1 })
  }
  const steps = runs
    .toReversed()
    .map(({ step, count }) => (count > 3 ? `(${step} × ${count})` : step.repeat(count)))
  if (steps.length > 2 * PATH_ENDS) steps.splice(PATH_ENDS, steps.length - 2 * PATH_ENDS, ' … ')
  return steps.join('')
}

type Line = [string, PortableItem]

const summary = (name: string, fields: Line[]): Portable => ({
  root: 0,
  nodes: [{ kind: 'object', name, fields }],
})

/** Numbers stay as they are; objects and strings are shortened to a line. */
function brief(heap: Heap, value: Value): PortableItem {
  const whole = value instanceof Reference ? undefined : toPortable(heap, value, { parts: 1, depth: 0 })
  return whole ? whole.root : show(heap, value)
}

const count = (size: number): PortableItem => ['u32', size.toString(16)]

function excerpt(heap: Heap, value: Value, around: number): Portable {
  if (typeof value === 'string') {
    const [start, end] = [Math.max(0, around - CHARACTERS_AROUND), around + CHARACTERS_AROUND]
    return {
      root: `${start > 0 ? '…' : ''}${value.slice(start, end)}${end < value.length ? '…' : ''}`,
      nodes: [],
    }
  }
  if (!(value instanceof Reference)) return toPortable(heap, value, WHOLE)!

  const lines = heap.fields(value).map(([key, part]): Line => [key, brief(heap, part)])
  if (isList(value) || isKind(value, 'buffer')) {
    const span = heap.span(value)
    for (
      let index = Math.max(0, around - ITEMS_AROUND);
      index < Math.min(span.length, around + ITEMS_AROUND + 1);
      index++
    ) {
      lines.push([`[${index}]`, brief(heap, heap.item(span, index))])
    }
    lines.push(['length', count(span.length)])
  }
  return summary(value.layout.name, lines)
}

/** The entries of a large map or set that the other one lacks, as far as their printed forms tell. */
function entriesOnlyIn(heap: Heap, own: Reference, other: Reference): Portable {
  const printed = (container: Reference): string[] =>
    [...heap.entries(container)].map((entry) => entry.map((part) => show(heap, part)).join(' => '))
  const shared = new Set(printed(other))
  const lines = printed(own)
    .filter((line) => !shared.has(line))
    .slice(0, 2 * ITEMS_AROUND)
  return summary(own.layout.name, [
    ...lines.map((line, index): Line => [`only here ${index + 1}`, line]),
    ['size', count(heap.size(own)!)],
  ])
}

/** What Vitest should diff: both values or, if they are large, what is around their first difference. */
export function diffOf(
  heap: Heap,
  whole: Pair,
  difference: Pair = whole,
): { diff: Failure['diff']; note: string } {
  const [actual, expected] = [whole.actual, whole.expected].map((value) => toPortable(heap, value, WHOLE))
  if (actual && expected) return { diff: { actual, expected }, note: '' }

  let path = pathOf(difference)
  let [a, b] = [difference.actual, difference.expected]
  let around = 0
  if (typeof a === 'string' && typeof b === 'string') {
    while (around < a.length && a[around] === b[around]) around++
    path += `[${around}]`
  } else if (a instanceof Reference && b instanceof Reference) {
    around = Math.min(heap.size(a) ?? 0, heap.size(b) ?? 0)
  } else if (difference.parent) {
    ;({ actual: a, expected: b } = difference.parent)
    if (typeof difference.key === 'number') around = difference.key
  }

  const note = `\nThe values are too large to print in full.${path && ` The first difference is at ${path}`}`
  const areCollections = (['map', 'set'] as const).some((kind) => isKind(a, kind) && isKind(b, kind))
  const side = (own: Value, other: Value): Portable =>
    areCollections ? entriesOnlyIn(heap, own as Reference, other as Reference) : excerpt(heap, own, around)
  return { diff: { actual: side(a, b), expected: side(b, a) }, note }
}
