import type { ModuleInfo } from '../../protocol.ts'
import { type Instruction, readInstructions } from './instructions.ts'
import { Reader } from './reader.ts'

export const SectionId = {
  custom: 0,
  type: 1,
  import: 2,
  function: 3,
  table: 4,
  global: 6,
  export: 7,
  element: 9,
  code: 10,
  data: 11,
  dataCount: 12,
} as const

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
  for (const reader = new Reader(bytes, 8); reader.at < bytes.length;) {
    const id = reader.byte()
    const region = readRegion(reader)
    sections.set(id === SectionId.custom ? new Reader(bytes, region.start).name() : id, region)
  }
  return sections
}

function readParameterTypes(reader: Reader): number[] {
  if (reader.byte() !== 0x60) throw new Error('Cannot instrument a module that declares GC types')
  const types = reader.vector(() => reader.type())
  reader.vector(() => reader.type())
  return types
}

function readLimits(reader: Reader): ModuleInfo['memory'] {
  const flags = reader.byte()
  return { initial: reader.leb(), maximum: flags & 1 ? reader.leb() : undefined, shared: Boolean(flags & 2) }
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
    if (kind === 0) importedFunctions.push(reader.leb())
    else if (kind === 2) memory = readLimits(reader)
    else if (kind === 3) globals.push({ type: reader.type(), mutable: reader.byte() === 1, imported: true })
    else throw new Error(`Cannot provide the import ${name}, which is no function, global or memory`)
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
    functionNames: readNames(bytes, sections.get('name'), 1),
    globalNames: readNames(bytes, sections.get('name'), 7),
  }
}
