import { execFile } from 'node:child_process'
import { createHash } from 'node:crypto'
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { expect, inject, test } from 'vitest'
import { wordTrap } from '../../runner-page/worker/traps.ts'
import * as code from './encode.ts'
import { addHeadroomChecks } from './headroom.ts'
import { prepareBinary, trackPositions } from './index.ts'
import { dissolveLargeTable } from './instantiation.ts'
import { addInterrupts } from './interrupts.ts'
import { readModule } from './module.ts'
import { External, Op, SectionId, Type } from './opcodes.ts'
import { Patch } from './patch.ts'
import { COLLECTORS, guardCollector } from './runtime.ts'

/** `SEEDS=200 npm run test:unit -- binary` searches for longer. */
const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 1) }, (_, index) => index + 1)
const WASM_OPT = fileURLToPath(new URL('../../node_modules/binaryen/bin/wasm-opt', import.meta.url))
const FEATURES = 'mutable-globals sign-ext nontrapping-float-to-int bulk-memory simd threads multivalue'

/** Binaryen makes a valid module of any bytes. These give one of some hundred functions. */
async function randomModule(seed) {
  const file = join(mkdtempSync(join(inject('scratch'), 'fuzz-')), 'module')
  writeFileSync(file, createHash('shake256', { outputLength: 150_000 }).update(`${seed}`).digest())
  const features = FEATURES.split(' ').map((name) => `--enable-${name}`)
  // Without --denan, the bits of a NaN would be up to the engine's optimiser.
  const flags = ['-ttf', '--denan', '--mvp-features', ...features, '-o', `${file}.wasm`]
  await promisify(execFile)(process.execPath, [WASM_OPT, file, ...flags])
  const wasm = new Uint8Array(readFileSync(`${file}.wasm`))
  // A start function that traps would leave no instance to compare.
  const start = readModule(wasm).sections.get(SectionId.start)
  return start ? Uint8Array.from([...wasm.subarray(0, start.sizeAt - 1), ...wasm.subarray(start.end)]) : wasm
}

/** Adds what the test library would export. Each poll is counted, and asks for the next one at once. */
function withLibrary(wasm) {
  const patch = new Patch(readModule(wasm))
  const polls = patch.addGlobal(0)
  const add = (name, parameters, results, body) => {
    const index = patch.addFunction(patch.addType(parameters, results), body)
    patch.appendTo(SectionId.export, [
      ...code.name(`__vitest_${name}`),
      External.function,
      ...code.leb(index),
    ])
  }
  patch.appendTo(SectionId.export, [...code.name('__vitest_polls'), External.global, ...code.leb(polls)])
  patch.appendTo(SectionId.export, [...code.name('__vitest_memory'), External.memory, 0])
  add('poll', [], [Type.i32], [...code.decrease(polls, code.constant(1)), ...code.constant(1)])
  add('beforeWait', [Type.i64], [Type.i64], code.localGet(0))
  add('afterWait', [Type.i32], [Type.i32], code.localGet(0))
  add('position', [Type.i32], [Type.i32], code.constant(0))
  add('checkGrowth', [Type.i32], [], [])
  for (const name of ['saveGlobals', 'loadGlobals', 'enterCollector', 'leaveCollector']) add(name, [], [], [])
  return patch.apply().bytes
}

/** The passes with their thresholds at the lowest, since a random module has short loops and a small table. */
function patchEagerly(wasm) {
  const module = readModule(wasm)
  const patch = new Patch(module)
  // A collector returns nothing, and of the exports only the fuzzer's invokers are known to do so.
  for (const [name, index] of module.exports)
    if (name.includes('_invoker')) module.functionNames.set(index, COLLECTORS[0])
  guardCollector(patch)
  addInterrupts(patch, 2)
  addHeadroomChecks(patch, new Set(module.bodies.map(({ index }) => index)))
  dissolveLargeTable(patch, 1)
  return patch.apply().bytes
}

/** Calls every export, and returns each result, trap and logged value, and a hash of the memory at the end. */
function observe(wasm) {
  const events = []
  const module = new WebAssembly.Module(wasm)
  const imports = {}
  for (const { module: from, name, kind } of WebAssembly.Module.imports(module))
    (imports[from] ??= {})[name] =
      kind === 'function' ? (...values) => void events.push([name, values]) : undefined
  const { exports } = new WebAssembly.Instance(module, imports)
  const { exports: indices, functionTypes, parameterTypes } = readModule(wasm)

  for (const [name, exported] of Object.entries(exports)) {
    if (name.startsWith('__vitest_') || typeof exported !== 'function') continue
    const values = parameterTypes[functionTypes[indices.get(name)]].map((type) =>
      type === Type.i64 ? 3n : 3,
    )
    try {
      events.push([name, exported(...values)])
    } catch (error) {
      events.push([
        name,
        error instanceof WebAssembly.RuntimeError ? `trap: ${wordTrap(error.message)}` : `${error}`,
      ])
    }
  }
  const memory =
    exports.__vitest_memory &&
    createHash('sha1').update(new Uint8Array(exports.__vitest_memory.buffer)).digest('hex')
  return { events, memory, polls: -exports.__vitest_polls?.value }
}

test.each(SEEDS)('patched, the random module %i gives the same results and traps', async (seed) => {
  const original = await randomModule(seed)
  const linked = withLibrary(original)
  const expected = { events: observe(original).events, memory: observe(linked).memory }
  const { bytes, move } = prepareBinary(linked, true)
  const lines = Array.from({ length: bytes.length >> 4 }, (_, line) => ({
    offset: line << 4,
    line: `${line}`,
  }))
  const [usual, eager, tracked] = [bytes, patchEagerly(linked), trackPositions(bytes, lines)].map(observe)

  for (const { events, memory } of [usual, eager, tracked]) expect({ events, memory }).toEqual(expected)
  expect(readModule(linked).bodies.map(({ start }) => move(start))).toEqual(
    readModule(bytes)
      .bodies.slice(0, readModule(linked).bodies.length)
      .map(({ start }) => start),
  )

  // The module did enough for the comparison to mean something.
  expect(expected.events.some(([, result]) => `${result}`.startsWith('trap: '))).toBe(true)
  expect(usual.polls).toBeGreaterThan(0)
  expect(eager.polls).toBeGreaterThan(usual.polls)
})

/** A module of one function, whose code is these bytes. */
const moduleOf = (instruction) => {
  const section = (id, content) => [id, content.length + 1, 1, ...content]
  const body = [0, ...instruction, Op.end]
  return Uint8Array.of(
    ...new TextEncoder().encode('\0asm\x01\0\0\0'),
    ...section(SectionId.type, [Type.function, 0, 0]),
    ...section(SectionId.function, [0]),
    ...section(SectionId.code, [body.length, ...body]),
  )
}

test.each([
  ['try (0x06)', [0x06, 0x40, 0x0b]],
  ['return_call (0x12)', [0x12, 0]],
  ['call_ref (0x14)', [0x14, 0]],
  ['br_on_null (0xd5)', [0xd5, 0]],
  ['struct.new (0xfb 0x00)', [0xfb, 0, 0]],
  ['br_on_cast (0xfb 0x18)', [0xfb, 0x18]],
  ['0xfd 0x120', [0xfd, 0xa0, 0x02]],
  ['0xfe 0x4f', [0xfe, 0x4f]],
  ['0x27', [0x27]],
])('refuses the instruction %s', (name, instruction) => {
  expect(() => prepareBinary(moduleOf(instruction), true)).toThrow(
    `Cannot instrument the WebAssembly instruction ${name}.`,
  )
})
