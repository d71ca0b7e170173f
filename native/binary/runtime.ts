// asc's runtime is the allocator and the garbage collector. An error that unwinds through it can leave
// the heap half changed, so these passes let the runner see where an error started.
import type { ModuleInfo } from '../../protocol.ts'
import * as code from './encode.ts'
import { type Instruction, isBranch } from './instructions.ts'
import type { WasmModule } from './module.ts'
import { Op, Type } from './opcodes.ts'
import type { Patch } from './patch.ts'

/** Every collection runs inside one of these, and so do the classes' visitors and the user's finalizer. */
export const COLLECTORS = ['~lib/rt/itcms/interrupt', '~lib/rt/itcms/__collect', '~lib/rt/tcms/__collect']

/** The stub runtime is left out, since it changes nothing in more than one step. */
const RUNTIME = /^~lib\/rt\/(tlsf|itcms|tcms)\//
/** These rewrite the lists of blocks and objects. The others check their arguments before they change anything. */
const RELINKING = /[/#](insertBlock|removeBlock|prepareBlock|addMemory|unlink|linkTo|makeGray)$/

export function findRuntime({ functionNames }: WasmModule): ModuleInfo['runtime'] {
  const functions = [...functionNames].filter(([, name]) => RUNTIME.test(name))
  return {
    functions: functions.map(([index]) => index),
    relinking: functions.filter(([, name]) => RELINKING.test(name)).map(([index]) => index),
  }
}

/** Reports the start and the end of each collection to `assembly/internal/guards.ts`. */
export function guardCollector(patch: Patch): void {
  const { bodies, functionNames } = patch.module
  const enter = code.call(patch.exported('__vitest_enterCollector'))
  const leave = code.call(patch.exported('__vitest_leaveCollector'))
  for (const { index, codeStart, instructions } of bodies) {
    if (!COLLECTORS.includes(functionNames.get(index)!)) continue
    // The block catches the branches that would leave the function.
    patch.insertAfter(codeStart, [...enter, Op.block, Type.emptyBlock])
    for (const { op, at } of instructions) if (op === Op.return) patch.insertBefore(at, leave)
    patch.insertBefore(instructions.at(-1)!.at, [Op.end, ...leave])
  }
}

const onlyDecides = (instruction: Instruction): boolean =>
  isBranch(instruction) || [Op.if, Op.else, Op.end].some((op) => op === instruction.op)

/** An allocator answers a failed `memory.grow` with a bare `unreachable`. The runner is told of just those. */
export function watchMemoryGrowth(patch: Patch): void {
  const { bodies, bytes } = patch.module
  const report = code.call(patch.exported('__vitest_checkGrowth'))
  for (const body of bodies) {
    let growth: Instruction | undefined
    for (const instruction of body.instructions) {
      if (growth && instruction.op === Op.unreachable) {
        const result = patch.addLocal(body)
        patch.insertAfter(growth.end, code.localTee(result))
        patch.insertBefore(instruction.at, [...code.localGet(result), ...report])
      }
      if (instruction.op === Op.memoryGrow && bytes[instruction.end] !== Op.drop) growth = instruction
      else if (!onlyDecides(instruction)) growth = undefined
    }
  }
}
