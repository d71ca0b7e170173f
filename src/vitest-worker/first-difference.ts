import type { Portable, PortableItem, PortableNode } from '../../protocol.ts'
import { ARRAYS, reviveScalar } from './revive.ts'

const MAX_TEXT = 200
const MAX_STEPS = 12

type Part = [step: string, item: PortableItem]

/** What a node holds, read on demand, since it may be megabytes of numbers. */
function partsOf(node: PortableNode | undefined): { length: number; at(index: number): Part | undefined } {
  if (node?.kind === 'numbers') {
    const bytes = Buffer.from(node.base64, 'base64')
    const size = ARRAYS[node.type].BYTES_PER_ELEMENT
    const length = bytes.length / size
    const hex = (index: number): string =>
      Buffer.from(bytes.subarray(index * size, (index + 1) * size).toReversed()).toString('hex')
    return { length, at: (index) => (index < length ? [`[${index}]`, [node.type, hex(index)]] : undefined) }
  }
  if (node?.kind === 'object') return node.fields.map(([name, item]): Part => [`.${name}`, item])
  if (node?.kind === 'map')
    return node.entries.flatMap(([key, item], index): Part[] => [
      [`.keys()[${index}]`, key],
      [`.values()[${index}]`, item],
    ])
  return node && 'items' in node ? node.items.map((item, index): Part => [`[${index}]`, item]) : []
}

function describe({ nodes }: Portable, item: PortableItem | undefined): string {
  if (item === undefined) return '(nothing)'
  if (typeof item === 'number') return 'name' in nodes[item] ? nodes[item].name : nodes[item].kind
  if (!Array.isArray(item)) return JSON.stringify(item)
  const [type, hex] = item
  const value = reviveScalar(item)
  const printed = Object.is(value, -0) ? '-0' : String(value)
  return type.startsWith('f')
    ? `${printed} (${type} 0x${hex.padStart(type === 'f32' ? 8 : 16, '0')})`
    : printed
}

/** Long texts are cut to where they part. */
function excerpts(texts: string[]): string[] {
  let common = 0
  while (common < texts[0].length && texts.every((text) => text[common] === texts[0][common])) common++
  const start = Math.max(0, common - MAX_TEXT / 2)
  return texts.map(
    (text) =>
      (start > 0 ? '…' : '') +
      text.slice(start, start + MAX_TEXT) +
      (text.length > start + MAX_TEXT ? '…' : ''),
  )
}

function pathTo({ nodes }: Portable, target: number): string {
  const parents = new Map<number, [parent: number, step: string]>()
  for (const [parent, node] of nodes.slice(0, target).entries()) {
    if (node.kind === 'numbers') continue
    for (const [step, item] of partsOf(node) as Part[]) {
      if (typeof item === 'number' && item > 0 && !parents.has(item)) parents.set(item, [parent, step])
    }
  }
  const steps: string[] = []
  for (let index = target; index > 0; index = parents.get(index)![0]) steps.push(parents.get(index)![1])
  return (steps.length > MAX_STEPS ? '…' : '') + steps.slice(0, MAX_STEPS).toReversed().join('')
}

const agree = (values: unknown[]): boolean => new Set(values.map((value) => JSON.stringify(value))).size === 1

/** Where copies of a value first differ in any bit, and what each has there. Nothing if they are the same. */
export function firstDifference(values: Portable[]): { path: string; found: string[] } | undefined {
  const at = (path: string, items: (PortableItem | undefined)[]): { path: string; found: string[] } => ({
    path,
    found: excerpts(items.map((item, engine) => describe(values[engine], item))),
  })
  const roots = values.map(({ root }) => root)
  if (!agree(roots)) return at('', roots)

  // Nodes are numbered as they are reached, so copies that agree so far have the same node next.
  const index = values[0].nodes.findIndex((_, each) => !agree(values.map(({ nodes }) => nodes[each])))
  if (index < 0) return undefined
  const path = pathTo(values[0], index)
  const lists = values.map(({ nodes }) => partsOf(nodes[index]))
  for (let position = 0; position < Math.max(...lists.map(({ length }) => length)); position++) {
    const parts = lists.map((list) => list.at(position))
    if (!agree(parts))
      return at(
        path + parts.find(Boolean)![0],
        parts.map((part) => part?.[1]),
      )
  }
  return at(
    path,
    values.map(() => index),
  )
}

export const describeValue = (value: Portable): string => describe(value, value.root).slice(0, MAX_TEXT)
