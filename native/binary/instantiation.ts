// Each test adds a table entry and data segments to its file's module, and each test instantiates that
// module. These passes keep instantiation from growing with them, or N tests would cost N times N.
import * as code from './encode.ts'
import { Op } from './instructions.ts'
import { SectionId, type WasmModule } from './module.ts'
import type { Patch } from './patch.ts'
import { Reader } from './reader.ts'

/** Below this, a table is cheaper than searching for the function. */
const LARGE_TABLE = 300
/** A larger search is split, since an engine would spend seconds on optimising it. */
const DISPATCHER_SIZE = 128
const ACTIVE = 0
const I32_CONST = 0x41

/** The segments of a section, unless one is other than active at a constant place. */
function readSegments<T>(
  { bytes, sections }: WasmModule,
  id: number,
  read: (reader: Reader) => T,
): { at: number; content: T }[] {
  const section = sections.get(id)
  if (!section) return []
  const reader = new Reader(bytes, section.start)
  const segments: { at: number; content: T }[] = []
  for (let left = reader.leb(); left > 0; left--) {
    if (reader.leb() !== ACTIVE || reader.byte() !== I32_CONST) return []
    const at = reader.leb()
    if (reader.byte() !== Op.end) return []
    segments.push({ at, content: read(reader) })
  }
  return segments
}

export function mergeDataSegments(patch: Patch): void {
  const segments = readSegments(patch.module, SectionId.data, (reader) => reader.blob())
  if (segments.length < 2) return
  const start = segments.reduce((least, { at }) => Math.min(least, at), Infinity)
  const end = segments.reduce((most, { at, content }) => Math.max(most, at + content.length), 0)
  const header = [1, ACTIVE, ...code.constant(start), code.END, ...code.leb(end - start)]
  const merged = new Uint8Array(header.length + end - start)
  merged.set(header)
  for (const { at, content } of segments) merged.set(content, header.length + at - start)
  patch.replaceSection(SectionId.data, merged)
  patch.replaceSection(SectionId.dataCount, [1])
}

/** Turns indirect calls into a binary search over direct ones, and empties the table. */
export function dissolveLargeTable(patch: Patch): void {
  const { bodies, bytes, functionTypes, parameterTypes } = patch.module
  const entries = readSegments(patch.module, SectionId.element, (reader) =>
    reader.vector(() => reader.leb()),
  ).flatMap(({ at, content }) => content.map((callee, position) => ({ slot: at + position, callee })))
  if (entries.length < LARGE_TABLE) return
  const wanted = patch.addGlobal(0)

  function addDispatcher(type: number, candidates: typeof entries): number {
    const parameters = parameterTypes[type].flatMap((_, index) => code.localGet(index))
    const forward = (callee: number): number[] => [...parameters, ...code.call(callee), code.RETURN]
    const search = (among: typeof entries): number[] => {
      if (among.length === 0) return []
      if (candidates.length > DISPATCHER_SIZE && among.length <= DISPATCHER_SIZE)
        return forward(addDispatcher(type, among))
      const middle = among.length >> 1
      const { slot, callee } = among[middle]
      const compare = [...code.globalGet(wanted), ...code.constant(slot)]
      // prettier-ignore
      return among.length === 1
        ? [...compare, code.EQ, ...code.IF, ...forward(callee), code.END]
        : [...compare, code.LESS, ...code.IF, ...search(among.slice(0, middle)), Op.else, ...search(among.slice(middle)), code.END]
    }
    // What is not found still traps as a bad indirect call.
    const badCall = [...parameters, ...code.globalGet(wanted), Op.callIndirect, ...code.leb(type), 0]
    return patch.addFunction(type, [...search(candidates), ...badCall])
  }

  const dispatchers = new Map<number, number>()
  for (const { op, at, end } of bodies.flatMap((body) => body.instructions)) {
    if (op !== Op.callIndirect) continue
    const type = new Reader(bytes, at + 1).leb()
    if (!dispatchers.has(type))
      dispatchers.set(
        type,
        addDispatcher(
          type,
          entries.filter(({ callee }) => functionTypes[callee] === type),
        ),
      )
    patch.replace(at, end, [...code.globalSet(wanted), ...code.call(dispatchers.get(type)!)])
  }
  patch.replaceSection(SectionId.element, [0])
  patch.replaceSection(SectionId.table, [1, code.FUNCTION_REFERENCE, 0, 1])
}
