import type binaryen from 'assemblyscript/binaryen'
import { type Binaryen, hookMethod } from '../asc/index.ts'
import type { Emitter } from '../asc/source-map.ts'

const POSITION = '__vitest_position'

/** Adds to a program that is built as it is shipped, once the optimiser has finished with it. */
export function finishShipped(binaryen: Binaryen, tracksPositions: boolean): object {
  function afterCompile(module: binaryen.Module): void {
    hookMethod(module as Emitter, 'emitBinary', (emit) => (url) => {
      // Under `--converge`, asc also emits in order to measure. Only the last call names a source map.
      if (!url) return emit()
      if (tracksPositions) {
        // The binary pass writes this function's body, and needs a section of globals to add to.
        module.addFunction(POSITION, binaryen.i32, binaryen.i32, [], module.i32.const(0))
        module.addFunctionExport(POSITION, POSITION)
        module.addGlobal(POSITION, binaryen.i32, true, module.i32.const(0))
      }
      // This keeps the names of functions for stacks. Unlike `--debug`, it leaves the code as it is.
      binaryen.setDebugInfo(true)
      return emit(url)
    })
  }
  return { afterCompile }
}
