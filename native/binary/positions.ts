import * as code from './encode.ts'
import { isCall } from './instructions.ts'
import { readModule } from './module.ts'
import { Op } from './opcodes.ts'
import { Patch } from './patch.ts'

/** Functions share these globals, as each one slows every instantiation. A power of two. */
const SLOTS = 128
const NO_LINE: string = ''

/** Where the code of a line begins. */
export interface LineStart {
  offset: number
  /** Equal for the same line of the same file. Undefined if the code is not the user's, or has no line. */
  line: string | undefined
}

/**
 * A copy of a binary for WebKit, whose stacks name functions but no offsets. Before anything that
 * can trap or call, the user's functions note their offset in the original, so one source map serves both.
 */
export function trackPositions(wasm: Uint8Array, lineStarts: LineStart[]): Uint8Array {
  const patch = new Patch(readModule(wasm))
  const slots = new Map<number, number>()
  function slotOf(functionIndex: number): number {
    const key = functionIndex % SLOTS
    if (!slots.has(key)) slots.set(key, patch.addGlobal(0))
    return slots.get(key)!
  }

  let next = 0
  for (const body of patch.module.bodies) {
    const starts: LineStart[] = []
    for (; next < lineStarts.length && lineStarts[next].offset < body.end; next++)
      if (lineStarts[next].offset >= body.start) starts.push(lineStarts[next])
    if (starts.every((start) => start.line === undefined)) continue

    // Code with no line is noted too, or it would seem to be in the line that was noted before.
    let line = NO_LINE
    let noted: string | undefined
    let passed = 0
    for (const instruction of body.instructions) {
      const { op, at, mayTrap } = instruction
      for (; starts[passed]?.offset <= at; passed++) line = starts[passed].line ?? NO_LINE
      if (isCall(instruction) || (mayTrap && noted !== line)) {
        patch.insertBefore(at, [...code.constant(at), ...code.globalSet(slotOf(body.index))])
        noted = line
      }
      // A callee may overwrite the note, and where paths join it is not known which one was taken.
      if (isCall(instruction) || op === Op.loop || op === Op.else || op === Op.end) noted = undefined
    }
  }

  // prettier-ignore
  const lookups = [...slots].flatMap(([key, global]) => [
    ...code.localGet(0), ...code.constant(SLOTS - 1), Op.i32And, ...code.constant(key), Op.i32Eq,
    ...code.ifTrue(code.globalGet(global), [Op.return]),
  ])
  patch.replaceBody('__vitest_position', [...lookups, ...code.constant(0)])
  // Without names WebKit prints function indices, and the map's offsets do not fit this copy.
  patch.renameCustomSection('name')
  patch.renameCustomSection('sourceMappingURL')
  return patch.apply().bytes
}
