import type { Function as AscFunction, Compiler, ExpressionRef, Node, Program } from 'assemblyscript'
import { hookCompiler, hookModule } from '../asc/index.ts'

/**
 * asc maps a call whose result is dropped or converted, and the call behind a `throw`, to its last
 * argument, which may be lines away. This maps each call to its own start.
 */
export function locateCalls(compiler: Compiler): void {
  let current: { node: Node; owner: AscFunction } | undefined

  const noteNode =
    <Rest extends unknown[]>(compile: (node: Node, ...rest: Rest) => ExpressionRef) =>
    (node: Node, ...rest: Rest): ExpressionRef => {
      const outer = current
      current = { node, owner: compiler.currentFlow.targetFunction }
      const result = compile(node, ...rest)
      current = outer
      return result
    }
  const locate =
    <Given extends unknown[]>(create: (...given: Given) => ExpressionRef) =>
    (...given: Given): ExpressionRef => {
      const call = create(...given)
      // A stub or a constructor's prologue may be generated in the middle of another function.
      if (current?.owner === compiler.currentFlow.targetFunction)
        compiler.addDebugLocation(call, current.node.range)
      return call
    }
  hookCompiler(compiler, 'compileExpression', noteNode)
  hookCompiler(compiler, 'compileStatement', noteNode)
  hookModule(compiler.module, 'call', locate)
  hookModule(compiler.module, 'call_indirect', locate)
}

/** asc's shadow stack pass rebuilds each file's top-level code, and forgets its source positions. */
export function relocateTopLevelCode({ filesByName, module }: Program): void {
  for (const { startFunction } of filesByName.values()) {
    const compiled = module.getFunction(startFunction.internalName)
    if (compiled) startFunction.addDebugInfo(module, compiled)
  }
}
