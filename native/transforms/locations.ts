import type { Function as AscFunction, Compiler, Node, Program } from 'assemblyscript'
import { wrap } from '../hooks.ts'

/**
 * asc maps a call whose result is dropped or converted, and the call behind a `throw`, to its last
 * argument, which may be lines away. This maps each call to its own start.
 */
export function locateCalls(compiler: Compiler): void {
  let current: { node: Node; owner: AscFunction } | undefined

  for (const name of ['compileExpression', 'compileStatement']) {
    wrap(compiler, name, (compile) => (node: Node, ...rest) => {
      const outer = current
      current = { node, owner: compiler.currentFlow.targetFunction }
      const result = compile(node, ...rest)
      current = outer
      return result
    })
  }
  for (const name of ['call', 'call_indirect']) {
    wrap(compiler.module, name, (create) => (...parameters) => {
      const call = create(...parameters)
      // A stub or a constructor's prologue may be generated in the middle of another function.
      if (current?.owner === compiler.currentFlow.targetFunction)
        compiler.addDebugLocation(call, current.node.range)
      return call
    })
  }
}

/** asc's shadow stack pass rebuilds each file's top-level code, and forgets its source positions. */
export function relocateTopLevelCode({ filesByName, module }: Program): void {
  for (const { startFunction } of filesByName.values()) {
    const compiled = module.getFunction(startFunction.internalName)
    if (compiled) startFunction.addDebugInfo(module, compiled)
  }
}
