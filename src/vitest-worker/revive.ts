import type { NumberType, Portable, PortableItem, PortableNode } from '../../protocol.ts'

// prettier-ignore
export const ARRAYS = {
  i8: Int8Array, u8: Uint8Array, i16: Int16Array, u16: Uint16Array, i32: Int32Array, u32: Uint32Array,
  i64: BigInt64Array, u64: BigUint64Array, f32: Float32Array, f64: Float64Array, usize: Uint32Array,
} satisfies Record<NumberType, unknown>

/** A 64-bit integer prints as any other, unless only a bigint can hold it. */
const narrow = (value: number | bigint): number | bigint =>
  Number.isSafeInteger(Number(value)) ? Number(value) : value

export function reviveScalar([type, hex]: Extract<PortableItem, unknown[]>): unknown {
  if (type === 'v128') return `v128(0x${hex.padStart(32, '0')})`
  return narrow(new ARRAYS[type](BigUint64Array.of(BigInt(`0x${hex}`)).buffer)[0])
}

function reviveNumbers({ name, type, base64 }: Extract<PortableNode, { kind: 'numbers' }>): unknown {
  const { buffer } = new Uint8Array(Buffer.from(base64, 'base64'))
  if (name === 'ArrayBuffer') return buffer
  if (name === 'Uint8ClampedArray') return new Uint8ClampedArray(buffer)
  const numbers = new ARRAYS[type](buffer)
  return /^(Int|Uint|Float)\d+Array$/.test(name) ? numbers : Array.from<number | bigint>(numbers).map(narrow)
}

const classes = new Map<string, new () => object>()

/** An object that Vitest prints under the class's name. */
function instanceOf(name: string): object {
  if (!classes.has(name)) classes.set(name, { [name]: class {} }[name])
  return new (classes.get(name)!)()
}

/** Functions all print alike, so they must be equal when two engines' snapshots are compared. */
function anonymous(): void {}

function shellOf(node: PortableNode): unknown {
  if (node.kind === 'numbers') return reviveNumbers(node)
  if (node.kind === 'object') return instanceOf(node.name)
  return {
    list: () => [],
    set: () => new Set(),
    map: () => new Map(),
    function: () => anonymous,
  }[node.kind]()
}

/** The JavaScript twin of a value, for Vitest to print, diff and snapshot. */
export function revive({ root, nodes }: Portable): unknown {
  const shells = nodes.map(shellOf)
  const valueOf = (item: PortableItem): unknown =>
    typeof item === 'number' ? shells[item] : Array.isArray(item) ? reviveScalar(item) : item

  nodes.forEach((node, index) => {
    const shell = shells[index]
    if (node.kind === 'list') for (const item of node.items) (shell as unknown[]).push(valueOf(item))
    if (node.kind === 'set') for (const item of node.items) (shell as Set<unknown>).add(valueOf(item))
    if (node.kind === 'map')
      for (const [key, item] of node.entries)
        (shell as Map<unknown, unknown>).set(valueOf(key), valueOf(item))
    if (node.kind !== 'object') return
    for (const [name, item] of node.fields) {
      Object.defineProperty(shell, name, {
        value: valueOf(item),
        enumerable: true,
        writable: true,
        configurable: true,
      })
    }
  })
  return valueOf(root)
}
