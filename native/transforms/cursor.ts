import type { Function as AscFunction, Compiler, ExpressionRef, Node } from 'assemblyscript'
import { hookCompiler } from '../asc/index.ts'

/** A statement or expression that asc is in the middle of compiling. */
export interface Step {
  node: Node
  /** The function that its code goes into. A callee is compiled on first use, inside its caller's step. */
  owner: AscFunction
}

const cursors = new WeakMap<Compiler, Step[]>()

/** A list that holds, at any moment, the steps that `compiler` is in, with the outermost first. */
export function cursorOf(compiler: Compiler): readonly Step[] {
  const known = cursors.get(compiler)
  if (known) return known
  const steps: Step[] = []
  const follow =
    <Rest extends unknown[]>(compile: (node: Node, ...rest: Rest) => ExpressionRef) =>
    (node: Node, ...rest: Rest): ExpressionRef => {
      const depth = steps.length
      steps.push({ node, owner: compiler.currentFlow.targetFunction })
      try {
        return compile(node, ...rest)
      } finally {
        steps.length = depth
      }
    }
  hookCompiler(compiler, 'compileExpression', follow)
  hookCompiler(compiler, 'compileStatement', follow)
  cursors.set(compiler, steps)
  return steps
}
