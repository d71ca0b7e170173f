import type { Class, Expression, Flow, FunctionExpression, FunctionPrototype, Program } from 'assemblyscript'
import { type Asc, hookResolver, isInternal } from '../asc/index.ts'
import { recognizeTestCode } from './test-code.ts'

/** Lets the mock of a method use its instance: as `this`, or as a first parameter, which suits an arrow function. */
export function giveMocksTheirInstance(as: Asc, program: Program): void {
  const { resolver } = program
  const isTestCode = recognizeTestCode(as, program)

  // asc passes `this` to `function (this: Dice) {}`, but looks up `this.sides` in methods only.
  hookResolver(resolver, 'lookupThisExpression', (lookup) => (node, flow, ...rest) => {
    const element = lookup(node, flow, ...rest)
    const { sourceFunction } = flow
    const isMock = sourceFunction.signature.thisType && !sourceFunction.is(as.CommonFlags.Instance)
    return (isMock && isTestCode(node) && flow.lookupLocal('this')) || element
  })

  function parameterCount(mock: Expression, flow: Flow): number | undefined {
    if (mock.kind === as.NodeKind.Function)
      return (mock as FunctionExpression).declaration.signature.parameters.length
    const type = resolver.resolveExpression(mock, flow, as.Type.auto, as.ReportMode.Swallow)
    return type?.signatureReference?.parameterTypes.length
  }

  // In WASM the instance is the first parameter anyway, so such a mock only needs another type.
  hookResolver(resolver, 'maybeInferCall', (infer) => (call, callee, flow, ...rest) => {
    const spy = callee.name === 'mockImplementation' && isInternal(callee) && (callee.parent as Class)
    const method = spy && call.args.length === 1 && spy.typeArguments![0].signatureReference
    if (
      !method ||
      !method.thisType ||
      parameterCount(call.args[0], flow) !== method.parameterTypes.length + 1
    )
      return infer(call, callee, flow, ...rest)
    const { type } = as.Signature.create(
      program,
      [method.thisType, ...method.parameterTypes],
      method.returnType,
    )
    return resolver.resolveFunction(spy.getMember('mockWith') as FunctionPrototype, [type])
  })
}
