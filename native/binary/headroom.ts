// The engine's stack runs out in whichever function is deepest, and in a recursion that allocates that is
// the allocator. So such a recursion tries now and then how much stack is left, and overflows in the attempt.
import { findRecursionsReaching, firstOnEachPath, isReturningImport } from './control-flow.ts'
import * as code from './encode.ts'
import type { Body } from './module.ts'
import { Op, Type } from './opcodes.ts'
import type { Patch } from './patch.ts'

/** The probe needs 64 KiB of stack: this many frames, each with this many locals of 8 bytes. */
const PROBE = { frames: 32, locals: 256 }
/** How much of that a recursion may use up. The rest is for the runtime, and for the host that it polls. */
const BYTES_BETWEEN_PROBES = 12 * 1024

/** More than any engine needs, unless it inlines much. */
const frameSize = ({ localTypes }: Body): number => 128 + 16 * localTypes.length

/** A function that calls itself as often as its argument says, and has a large frame although it does nothing. */
function addProbe(patch: Patch): number {
  const self = patch.nextFunction
  const left = code.localGet(0)
  const locals = Array.from({ length: PROBE.locals }, (_, index) => index + 1)
  // No argument is negative, but an engine cannot know that, and must keep room for what lives across this call.
  const neverRuns = [
    ...locals.map((local) => [...left, ...code.access(Op.i64Load, local * 8), ...code.localSet(local)]),
    [...code.constant(0), ...code.call(self)],
    ...locals.map((local) => [...left, ...code.localGet(local), ...code.access(Op.i64Store, local * 8)]),
  ]
  // prettier-ignore
  const body = [
    ...left, ...code.constant(0), Op.i32LtS, ...code.ifTrue(...neverRuns),
    ...left, ...code.ifTrue(left, code.constant(1), [Op.i32Sub], code.call(self)),
  ]
  return patch.addFunction(patch.addType([Type.i32], []), body, { count: PROBE.locals, type: Type.i64 })
}

/** Makes a stack overflow start outside the runtime, where it leaves the heap sound. */
export function addHeadroomChecks(patch: Patch, runtime: Set<number>): void {
  // The host may allocate too.
  const mayAllocate = (index: number): boolean => runtime.has(index) || isReturningImport(patch.module, index)
  const calls = findRecursionsReaching(patch.module, mayAllocate)
  if (runtime.size === 0 || calls.size === 0) return

  const room = patch.addGlobal(0)
  const probe = [...code.constant(PROBE.frames - 1), ...code.call(addProbe(patch))]
  const refill = [...code.constant(BYTES_BETWEEN_PROBES), ...code.globalSet(room)]
  for (const body of patch.module.bodies) {
    for (const { at } of firstOnEachPath(body, (call) => calls.has(call))) {
      patch.insertBefore(at, [
        ...code.decrease(room, code.constant(frameSize(body))),
        ...code.ifSpent(room, probe, refill),
      ])
    }
  }
}
