import type { FunctionPrototype, Program, Type } from 'assemblyscript'
import { type Asc, hookResolver } from '../asc/index.ts'

/** Mends two gaps in how asc infers a function's type for a generic parameter, as `test` and `expect` have. */
export function inferFunctionTypes(as: Asc, program: Program): void {
  const { resolver } = program

  // For `() => 1`, asc writes the inferred result into the one `() => void` type that the whole program shares.
  hookResolver(resolver, 'resolveFunctionExpression', (resolve) => (...parameters) => {
    const shared: Type | null = resolve(...parameters)
    const inferred = shared?.signatureReference
    if (!inferred || inferred.type === shared) return shared
    const { parameterTypes, thisType, requiredParameters, hasRest } = inferred
    shared.signatureReference = as.Signature.create(
      program,
      parameterTypes,
      as.Type.void,
      thisType,
      requiredParameters,
      hasRest,
    )
    return inferred.type
  })

  // It finds the type of `add`, but not of `math.add`.
  hookResolver(
    resolver,
    'resolvePropertyAccessExpression',
    (resolve) => (node, flow, contextualType, reportMode) => {
      const type = resolve(node, flow, contextualType, reportMode)
      if (type || reportMode !== as.ReportMode.Swallow) return type
      const element = resolver.lookupExpression(node, flow, contextualType, reportMode)
      if (element?.kind !== as.ElementKind.FunctionPrototype || element.is(as.CommonFlags.Generic))
        return null
      return resolver.resolveFunction(element as FunctionPrototype, null, new Map(), reportMode)?.type ?? null
    },
  )
}
