import type { Compiler, ExpressionRef, FunctionRef, Module } from 'assemblyscript'
import { hookMethod } from './hooks.ts'

/** The base class of asc's own Binaryen passes. */
export interface AscPass {
  _currentExpression: ExpressionRef
  walkFunction(fn: FunctionRef): void
  visit(code: ExpressionRef): void
  replaceCurrent(code: ExpressionRef): void
}

/** Is called for each expression after its children. It may return a replacement. */
type Visitor = (code: ExpressionRef) => ExpressionRef | undefined

/** asc does not export its `Pass`, but every compiler holds an instance of a subclass. */
export function createAscPass({ shadowStack, module }: Compiler): AscPass {
  const Pass: new (module: Module) => AscPass = Object.getPrototypeOf(shadowStack.constructor)
  return new Pass(module)
}

/** A walk over the code that `compiler` has made. */
export function createPass(compiler: Compiler, visitor: Visitor): Pick<AscPass, 'walkFunction' | 'visit'> {
  const pass = createAscPass(compiler)
  hookMethod(pass, 'visit', (visitChildren) => (code) => {
    visitChildren(code)
    const replacement = visitor(code)
    if (!replacement) return
    const parent = pass._currentExpression
    pass._currentExpression = code
    pass.replaceCurrent(replacement)
    pass._currentExpression = parent
  })
  return pass
}
