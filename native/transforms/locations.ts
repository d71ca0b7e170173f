import type { Function as AscFunction, Compiler, Node, Program } from 'assemblyscript'
import { type Asc, wrapMethod } from './asc.ts'

/**
 * asc maps a call whose result is dropped or converted, and the call behind a `throw`, to its last
 * argument, which may be lines away. This maps each call to its own start. Returns the ways back.
 */
export function locateCalls(as: Asc): (() => void)[] {
  let current: { compiler: Compiler; node: Node; owner: AscFunction } | undefined

  const following = ['compileExpression', 'compileStatement'].map((name) =>
    wrapMethod(as.Compiler.prototype, name, function (compile, node: Node, ...rest) {
      const outer = current
      current = { compiler: this, node, owner: this.currentFlow.targetFunction }
      const result = compile(node, ...rest)
      current = outer
      return result
    }),
  )
  const locating = ['call', 'call_indirect'].map((name) =>
    wrapMethod(as.Module.prototype, name, (create, ...parameters) => {
      const call = create(...parameters)
      // A stub or a constructor's prologue may be generated in the middle of another function.
      if (current?.owner === current?.compiler.currentFlow.targetFunction)
        current?.compiler.addDebugLocation(call, current.node.range)
      return call
    }),
  )
  return [...following, ...locating]
}

/** asc's shadow stack pass rebuilds each file's top-level code, and forgets its source positions. */
export function relocateTopLevelCode({ filesByName, module }: Program): void {
  for (const { startFunction } of filesByName.values()) {
    const compiled = module.getFunction(startFunction.internalName)
    if (compiled) startFunction.addDebugInfo(module, compiled)
  }
}
