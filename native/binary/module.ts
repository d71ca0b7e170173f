import type { ModuleInfo } from '../../protocol.ts'
import { type Instruction, readInstructions } from './instructions.ts'
import { External, Op, SectionId, Type } from './opcodes.ts'
import { Reader } from './reader.ts'

const HEADER_SIZE = 8
const Limits = { hasMaximum: 1, shared: 2 }
const NameKind = { function: 1, global: 7 }
export const ACTIVE_SEGMENT = 0

/** Bytes that are preceded by their length. */
export interface Region {
  sizeAt: number
  start: number
  end: number
}

export interface Body extends Region {
  index: number
  codeStart: number
  /** Parameters first. */
  localTypes: number[]
  instructions: Instruction[]
}

export interface WasmModule {
  bytes: Uint8Array
  /** By id, or by name for a custom section. */
  sections: Map<number | string, Region>
  imports: string[]
  memory: ModuleInfo['memory']
  globals: { type: number; mutable: boolean; imported: boolean }[]
  exports: Map<string, number>
  /** The type of each function, imported ones first. */
  functionTypes: number[]
  /** By type. */
  parameterTypes: number[][]
  bodies: Body[]
  /** The functions in the table, which indirect calls can reach. */
  tableEntries: { slot: number; callee: number }[]
  functionNames: Map<number, string>
  globalNames: Map<number, string>
}

function readRegion(reader: Reader): Region {
  const sizeAt = reader.at
  const size = reader.leb()
  return { sizeAt, start: reader.at, end: (reader.at += size) }
}

function readSections(bytes: Uint8Array): WasmModule['sections'] {
  const sections: WasmModule['sections'] = new Map()
  for (const reader = new Reader(bytes, HEADER_SIZE); reader.at < bytes.length;) {
    const id = reader.byte()
    const region = readRegion(reader)
    sections.set(id === SectionId.custom ? new Reader(bytes, region.start).name() : id, region)
  }
  return sections
}

function readParameterTypes(reader: Reader): number[] {
  if (reader.byte() !== Type.function) throw new Error('Cannot instrument a module that declares GC types')
  const types = reader.vector(() => reader.type())
  reader.vector(() => reader.type())
  return types
}

function readLimits(reader: Reader): ModuleInfo['memory'] {
  const flags = reader.byte()
  return {
    initial: reader.leb(),
    maximum: flags & Limits.hasMaximum ? reader.leb() : undefined,
    shared: Boolean(flags & Limits.shared),
  }
}

function readNames(bytes: Uint8Array, section: Region | undefined, wanted: number): Map<number, string> {
  if (!section) return new Map()
  const reader = new Reader(bytes, section.start)
  for (reader.name(); reader.at < section.end;) {
    const id = reader.byte()
    const names = new Reader(bytes, readRegion(reader).start)
    if (id === wanted) return new Map(names.vector(() => [names.leb(), names.name()] as const))
  }
  return new Map()
}

/** The segments of a section, or none unless all of them are active at a constant place. */
export function readSegments<T>(
  { bytes, sections }: Pick<WasmModule, 'bytes' | 'sections'>,
  id: number,
  read: (reader: Reader) => T,
): { at: number; content: T }[] {
  const section = sections.get(id)
  if (!section) return []
  const reader = new Reader(bytes, section.start)
  const segments: { at: number; content: T }[] = []
  for (let left = reader.leb(); left > 0; left--) {
    if (reader.leb() !== ACTIVE_SEGMENT || reader.byte() !== Op.i32Const) return []
    const at = reader.leb()
    if (reader.byte() !== Op.end) return []
    segments.push({ at, content: read(reader) })
  }
  return segments
}

/** Reads what the passes need of a binary that asc wrote. */
export function readModule(bytes: Uint8Array): WasmModule {
  const sections = readSections(bytes)
  function entries<T>(id: number, read: (reader: Reader) => T): T[] {
    const section = sections.get(id)
    if (!section) return []
    const reader = new Reader(bytes, section.start)
    return reader.vector(() => read(reader))
  }

  const globals: WasmModule['globals'] = []
  let memory: WasmModule['memory'] = { initial: 0, shared: false }
  const importedFunctions: number[] = []
  const imports = entries(SectionId.import, (reader) => {
    const name = `${reader.name()}.${reader.name()}`
    const kind = reader.byte()
    if (kind === External.function) importedFunctions.push(reader.leb())
    else if (kind === External.memory) memory = readLimits(reader)
    else if (kind === External.global)
      globals.push({ type: reader.type(), mutable: reader.byte() === 1, imported: true })
    else if (kind === External.table) void [reader.type(), readLimits(reader)]
    else throw new Error(`Cannot provide the import ${name}, which is no function, global, table or memory`)
    return name
  })
  entries(SectionId.global, (reader) => {
    globals.push({ type: reader.type(), mutable: reader.byte() === 1, imported: false })
    readInstructions(reader)
  })

  const parameterTypes = entries(SectionId.type, readParameterTypes)
  const functionTypes = [...importedFunctions, ...entries(SectionId.function, (reader) => reader.leb())]
  let functionCount = importedFunctions.length
  const bodies = entries(SectionId.code, (outer): Body => {
    const region = readRegion(outer)
    const reader = new Reader(bytes, region.start)
    const declared = reader.vector(() => Array<number>(reader.leb()).fill(reader.type()))
    const localTypes = parameterTypes[functionTypes[functionCount]].concat(...declared)
    const codeStart = reader.at
    return {
      ...region,
      index: functionCount++,
      codeStart,
      localTypes,
      instructions: readInstructions(reader),
    }
  })

  const exports = entries(SectionId.export, (reader): [string, number] => {
    const name = reader.name()
    reader.byte()
    return [name, reader.leb()]
  })
  return {
    bytes,
    sections,
    imports,
    memory,
    globals,
    exports: new Map(exports),
    functionTypes,
    parameterTypes,
    bodies,
    tableEntries: readSegments({ bytes, sections }, SectionId.element, (reader) =>
      reader.vector(() => reader.leb()),
    ).flatMap(({ at, content }) => content.map((callee, position) => ({ slot: at + position, callee }))),
    functionNames: readNames(bytes, sections.get('name'), NameKind.function),
    globalNames: readNames(bytes, sections.get('name'), NameKind.global),
  }
}
