import type { ModuleInfo } from '../../protocol.ts'
import { addHeadroomChecks } from './headroom.ts'
import { dissolveLargeTable, mergeDataSegments } from './instantiation.ts'
import { addInterrupts } from './interrupts.ts'
import { readModule } from './module.ts'
import { Patch, type Patched } from './patch.ts'
import { findRuntime, guardCollector, watchMemoryGrowth } from './runtime.ts'
import { addStateAccess } from './state.ts'

export { type LineStart, trackPositions } from './positions.ts'

export interface FunctionRange {
  name: string
  start: number
  end: number
}

export interface Prepared extends Patched {
  info: Pick<ModuleInfo, 'memory' | 'globalsSize' | 'referenceGlobals' | 'runtime'>
  imports: string[]
  /** By function index, in the patched binary. */
  functions: Record<number, FunctionRange>
}

/** Adds what the runner needs to a finished binary, so that the optimiser sees the user's program alone. */
export function prepareBinary(wasm: Uint8Array, interruptible: boolean): Prepared {
  const module = readModule(wasm)
  const patch = new Patch(module)
  const state = addStateAccess(patch)
  const runtime = findRuntime(module)
  guardCollector(patch)
  watchMemoryGrowth(patch)
  mergeDataSegments(patch)
  if (interruptible) {
    addInterrupts(patch)
    addHeadroomChecks(patch, new Set(runtime.functions))
    dissolveLargeTable(patch)
  }

  const { bytes, move } = patch.apply()
  const functions: Prepared['functions'] = {}
  for (const { index, start, end } of module.bodies) {
    functions[index] = { name: module.functionNames.get(index) ?? '', start: move(start), end: move(end) }
  }
  return {
    bytes,
    move,
    info: { ...state, runtime, memory: module.memory },
    imports: module.imports,
    functions,
  }
}
