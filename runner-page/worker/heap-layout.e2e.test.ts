// The worker reads asc's containers and object headers by offsets of its own. Here asc makes them, and it reads them.
import asc from 'assemblyscript/asc'
import { beforeAll, expect, test } from 'vitest'
import { StaticData } from './static-data.ts'
import { BUFFER_ID, Heap, Layouts, STRING_ID } from './values/heap.ts'
import { Reference, Vector } from './values/value.ts'

// One type of each size, since the sizes decide how an entry is padded.
const KEYS = ['u8', 'i16', 'u32', 'f64']
const VALUES = ['u8', 'i32', 'i64', 'v128']
const literal = (type, value) => (type === 'v128' ? `i64x2(${value}, 0)` : value)

const CONTAINERS = [
  ...KEYS.flatMap((key) =>
    VALUES.map((value) => ({
      kind: 'map',
      contents: [key, value],
      code: `const it = new Map<${key}, ${value}>(); ${[1, 2, 3].map((n) => `it.set(${n}, ${literal(value, n * 10)})`).join(';')}; it.delete(2)`,
      holds: [
        [1, 10],
        [3, 30],
      ],
    })),
  ),
  ...KEYS.map((key) => ({
    kind: 'set',
    contents: [key],
    code: `const it = new Set<${key}>(); it.add(1); it.add(2); it.add(3); it.delete(2)`,
    holds: [1, 3],
  })),
  { kind: 'array', contents: ['i16'], code: 'const it: i16[] = [1, 3, 5]; it.pop()', holds: [1, 3] },
  { kind: 'staticArray', contents: ['f64'], code: 'const it: StaticArray<f64> = [1, 3]', holds: [1, 3] },
  {
    kind: 'view',
    contents: ['u32'],
    code: 'const it = new Uint32Array(5).subarray(1, 3); it[1] = 3',
    holds: [0, 3],
  },
]

let exports, heap, staticData
beforeAll(async () => {
  const makers = CONTAINERS.map(
    ({ code }, index) => `export function make${index}(): usize { ${code}; return changetype<usize>(it) }`,
  )
  const { binary, stderr } = await asc.compileString(
    `${makers.join('\n')}
    export function ids(): u32 { return idof<ArrayBuffer>() * 100 + idof<string>() }
    export function text(): string { return 'a literal' }
    export function dataEnd(): usize { return __data_end }`,
    { enable: ['simd'], runtime: 'stub' },
  )
  expect(stderr.toString()).toBe('')
  ;({ exports } = new WebAssembly.Instance(new WebAssembly.Module(binary), { env: { abort() {} } }))
  heap = new Heap(exports.memory, new Layouts([]))
  staticData = new StaticData(heap, exports.dataEnd())
})

test.each(CONTAINERS.map((each, index) => ({ ...each, index })))(
  'reads a $kind of $contents',
  ({ index, holds, ...layout }) => {
    const container = new Reference(layout, exports[`make${index}`]())
    const plain = (part) =>
      Array.isArray(part) ? part.map(plain) : Number(part instanceof Vector ? part.bits : part.value)
    expect(plain([...(layout.kind === 'map' ? heap.entries(container) : heap.items(container))])).toEqual(
      holds,
    )
    expect(heap.size(container)).toBe(2)
  },
)

test('knows the fixed class ids, strings, and the headers of static objects', () => {
  const address = exports.text()
  expect(exports.ids()).toBe(BUFFER_ID * 100 + STRING_ID)
  expect(heap.string(address)).toBe('a literal')
  expect([staticData.findOverwrittenHeader(heap), staticData.findChangedString(heap)]).toEqual([
    undefined,
    undefined,
  ])
  heap.bytes(address, 1).fill(0)
  expect([staticData.findOverwrittenHeader(heap), staticData.findChangedString(heap)]).toEqual([
    undefined,
    address,
  ])
  heap.bytes(address - 8, 1).fill(0)
  expect(staticData.findOverwrittenHeader(heap)).toBe(address)
})
