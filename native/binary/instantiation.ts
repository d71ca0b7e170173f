// Each test adds a table entry and data segments to its file's module, and each test instantiates that
// module. These passes keep instantiation from growing with them, or N tests would cost N times N.
import * as code from './encode.ts'
import { ACTIVE_SEGMENT, readSegments } from './module.ts'
import { Op, SectionId, Type } from './opcodes.ts'
import type { Patch } from './patch.ts'

/** Below this, a table is cheaper than searching for the function. */
const LARGE_TABLE = 300
/** A larger search is split, since an engine would spend seconds on optimising it. */
const DISPATCHER_SIZE = 128

export function mergeDataSegments(patch: Patch): void {
  const segments = readSegments(patch.module, SectionId.data, (reader) => reader.blob())
  // A merged segment would answer for the first one in these instructions, and the others would be gone.
  const namesSegments = patch.module.bodies.some(({ instructions }) =>
    instructions.some(({ op }) => op === Op.memoryInit || op === Op.dataDrop),
  )
  if (segments.length < 2 || namesSegments) return
  const start = segments.reduce((least, { at }) => Math.min(least, at), Infinity)
  const end = segments.reduce((most, { at, content }) => Math.max(most, at + content.length), 0)
  const header = [1, ACTIVE_SEGMENT, ...code.constant(start), Op.end, ...code.leb(end - start)]
  const merged = new Uint8Array(header.length + end - start)
  merged.set(header)
  for (const { at, content } of segments) merged.set(content, header.length + at - start)
  patch.replaceSection(SectionId.data, merged)
  patch.replaceSection(SectionId.dataCount, [1])
}

/** Turns indirect calls into a binary search over direct ones, and empties the table. */
export function dissolveLargeTable(patch: Patch, large = LARGE_TABLE): void {
  const { bodies, functionTypes, parameterTypes, tableEntries: entries } = patch.module
  // JavaScript calls functions through an exported table.
  if (entries.length < large || patch.module.exports.has('table')) return
  const wanted = patch.addGlobal(0)

  function addDispatcher(type: number, candidates: typeof entries): number {
    const parameters = parameterTypes[type].flatMap((_, index) => code.localGet(index))
    const forward = (callee: number): number[] => [...parameters, ...code.call(callee), Op.return]
    const search = (among: typeof entries): number[] => {
      if (among.length === 0) return []
      if (candidates.length > DISPATCHER_SIZE && among.length <= DISPATCHER_SIZE)
        return forward(addDispatcher(type, among))
      const middle = among.length >> 1
      const { slot, callee } = among[middle]
      const compare = [...code.globalGet(wanted), ...code.constant(slot)]
      // prettier-ignore
      return among.length === 1
        ? [...compare, Op.i32Eq, ...code.ifTrue(forward(callee))]
        : [...compare, Op.i32LtU, ...code.ifTrue(search(among.slice(0, middle)), [Op.else], search(among.slice(middle)))]
    }
    // What is not found still traps as a bad indirect call.
    const badCall = [...parameters, ...code.globalGet(wanted), Op.callIndirect, ...code.leb(type), 0]
    return patch.addFunction(type, [...search(candidates), ...badCall])
  }

  const dispatchers = new Map<number, number>()
  for (const { op, at, end, target: type } of bodies.flatMap((body) => body.instructions)) {
    if (op !== Op.callIndirect) continue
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
  patch.replaceSection(SectionId.table, [1, Type.funcref, 0, 1])
}
