import type { Compiler, FunctionExpression, FunctionTypeNode } from 'assemblyscript'
import { type Asc, hookCompiler, hookResolver, isInternal } from '../asc/index.ts'

/**
 * asc drops the defaults of a function that is written in place as an argument, and passes zeros.
 * This keeps them for the subject of `expect`, which `toThrow` calls with no arguments.
 */
export function keepDefaultArguments(as: Asc, compiler: Compiler): void {
  const { program } = compiler
  const subjects = new Set<FunctionTypeNode>()

  hookResolver(program.resolver, 'maybeInferCall', (infer) => (call, callee, ...rest) => {
    const [subject] = call.args
    if (subject?.kind === as.NodeKind.Function && isInternal(callee) && /^(expect|soft)$/.test(callee.name))
      subjects.add((subject as FunctionExpression).declaration.signature)
    return infer(call, callee, ...rest)
  })

  hookCompiler(compiler, 'compileFunction', (compile) => (instance, ...rest) => {
    const node = instance.prototype.functionTypeNode
    const required = subjects.has(node) ? node.parameters.findIndex(({ initializer }) => initializer) : -1
    const { parameterTypes, returnType, thisType } = instance.signature
    if (required >= 0 && node.parameters.length === parameterTypes.length)
      instance.signature = as.Signature.create(program, parameterTypes, returnType, thisType, required)
    return compile(instance, ...rest)
  })
}
