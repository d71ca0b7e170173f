// Passes for a binary that JavaScript tests run as it is shipped. None of them moves its code.
import * as code from './encode.ts'
import type { FunctionRange } from './index.ts'
import { readModule } from './module.ts'
import { SectionId } from './opcodes.ts'
import { Reader } from './reader.ts'

const MODULE_NAME = 0

/** By function index. */
export function functionRanges(wasm: Uint8Array): Record<number, FunctionRange> {
  const { bodies, functionNames } = readModule(wasm)
  return Object.fromEntries(
    bodies.map(({ index, start, end }) => [index, { name: functionNames.get(index) ?? '', start, end }]),
  )
}

function concat(...parts: ArrayLike<number>[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0))
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0)
  return whole
}

const sized = (id: number, content: ArrayLike<number>): Uint8Array =>
  concat([id, ...code.leb(content.length)], content)

const customSection = (name: string, ...content: ArrayLike<number>[]): Uint8Array =>
  sized(SectionId.custom, concat(code.name(name), ...content))

/** Gives the module a name, which engines print in stacks, and repeats it in a custom section for scripts. */
export function nameModule(wasm: Uint8Array, name: string, sectionName: string): Uint8Array {
  const names = readModule(wasm).sections.get('name')
  const reader = new Reader(wasm, names?.start ?? 0)
  if (names) reader.name()
  return concat(
    names ? wasm.subarray(0, names.sizeAt - 1) : wasm,
    customSection(
      'name',
      sized(MODULE_NAME, code.name(name)),
      names ? wasm.subarray(reader.at, names.end) : [],
    ),
    names ? wasm.subarray(names.end) : [],
    customSection(sectionName, new TextEncoder().encode(name)),
  )
}
