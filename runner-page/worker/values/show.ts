import type { Heap } from './heap.ts'
import { Reference, Scalar, type Value } from './value.ts'

const MAX_TEXT = 60
const MAX_LINE = 60
const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', "'": "\\'", '\\': '\\\\' }

function showString(text: string): string {
  const cut = text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT).replace(/[\ud800-\udbff]$/, '')}…` : text
  const escape = (unit: string): string =>
    ESCAPES[unit] ?? `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`
  return `'${cut.replace(/[\p{Cc}\p{Cs}'\\]/gu, escape)}'`
}

/** Fills a line, and counts the parts that do not fit. */
function showParts(open: string, parts: Iterable<string>, count: number, close: string): string {
  const shown: string[] = []
  let length = open.length
  for (const part of parts) {
    if ((length += part.length + 2) > MAX_LINE) break
    shown.push(part)
  }
  if (shown.length < count) shown.push(`…(${count - shown.length})`)
  return count === 0 ? open + close : `${open} ${shown.join(', ')} ${close}`
}

function* map<T>(items: Iterable<T>, print: (item: T) => string): Generator<string> {
  for (const item of items) yield print(item)
}

/** A value on one short line, in the style of Vitest's messages. */
export function show(heap: Heap, value: Value, depth = 2): string {
  if (typeof value === 'string') return showString(value)
  if (value === null || typeof value === 'boolean') return String(value)
  if (value instanceof Scalar) return Object.is(value.value, -0) ? '-0' : String(value.value)
  if (!(value instanceof Reference)) return `v128(0x${value.bits.toString(16).padStart(32, '0')})`

  const { kind, name, fields } = value.layout
  if (kind === 'function') return '[Function]'
  if (depth === 0) return `[${name}]`
  const inner = (part: Value): string => show(heap, part, depth - 1)
  if (kind === 'object') {
    return showParts(
      `${name}{`,
      map(heap.fields(value), ([key, part]) => `${key}: ${inner(part)}`),
      fields.length,
      '}',
    )
  }
  const size = heap.size(value)!
  if (kind === 'map' || kind === 'set') {
    return showParts(
      `${name}{`,
      map(heap.entries(value), (entry) => entry.map(inner).join(' => ')),
      size,
      '}',
    )
  }
  return showParts(name === 'Array' ? '[' : `${name}[`, map(heap.items(value), inner), size, ']')
}
