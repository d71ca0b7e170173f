import type { FunctionPrototype, Node, Program, Range, Signature, Type } from 'assemblyscript'
import { type Asc, beforeCompile, hookResolver } from '../asc/index.ts'
import { type Step, cursorOf } from './cursor.ts'
import { isStandard, recognizeTestCode } from './test-code.ts'

type IsTestCode = (node: Node) => boolean

/**
 * Mends two gaps in how asc infers a function's type for a generic parameter, as `test` and `expect` have.
 * Only test code gets this, so that shipped code compiles exactly as it does without us.
 */
export function inferFunctionTypes(as: Asc, program: Program): void {
  const isTestCode = recognizeTestCode(as, program)
  inferMembers(as, program, isTestCode)
  beforeCompile(as, program, (compiler) => inferArrows(as, program, isTestCode, cursorOf(compiler)))
}

/** asc finds the type of `add`, but not of `math.add`. */
function inferMembers(as: Asc, { resolver }: Program, isTestCode: IsTestCode): void {
  hookResolver(
    resolver,
    'resolvePropertyAccessExpression',
    (resolve) => (node, flow, contextualType, reportMode) => {
      const type = resolve(node, flow, contextualType, reportMode)
      if (type || reportMode !== as.ReportMode.Swallow || !isTestCode(node)) return type
      const element = resolver.lookupExpression(node, flow, contextualType, reportMode)
      if (element?.kind !== as.ElementKind.FunctionPrototype || element.is(as.CommonFlags.Generic))
        return null
      return resolver.resolveFunction(element as FunctionPrototype, null, new Map(), reportMode)?.type ?? null
    },
  )
}

/** Where the compiler went from test code into shipped code. */
interface Crossing {
  range: Range
  /** It is the top-level code of a module, which is compiled before any function that tests call. */
  isTopLevel: boolean
}

/** What asc wrote into one shared type. */
interface Overwrites {
  /** The write that is being made. */
  pending?: Signature
  byShippedCode: (Crossing & { signature: Signature })[]
}

/**
 * For `() => 1`, asc writes the inferred result into the one `() => void` type that the whole program shares.
 * Test code neither does that nor sees it done. Shipped code sees it where it would in its own build: after
 * top-level code, and further down in the same file, in whatever order the tests call it.
 */
function inferArrows(as: Asc, program: Program, isTestCode: IsTestCode, steps: readonly Step[]): void {
  const watched = new Map<Type, Overwrites>()

  function currentCrossing(): Crossing | undefined {
    const lastTest = steps.findLastIndex(({ node }) => isTestCode(node))
    const first = steps.slice(lastTest + 1).find(({ node }) => !isStandard(node.range.source))
    return first && { range: first.node.range, isTopLevel: lastTest < 0 }
  }

  function seenFromHere({ byShippedCode }: Overwrites): Signature | undefined {
    const here = byShippedCode.length > 0 && currentCrossing()?.range
    if (!here) return undefined
    return byShippedCode.findLast(
      ({ range, isTopLevel }) => isTopLevel || (range.source === here.source && range.start <= here.start),
    )?.signature
  }

  function watch(
    shared: Type,
    { parameterTypes, thisType, requiredParameters, hasRest }: Signature,
  ): Overwrites {
    const original = as.Signature.create(
      program,
      parameterTypes,
      as.Type.void,
      thisType,
      requiredParameters,
      hasRest,
    )
    const overwrites: Overwrites = { byShippedCode: [] }
    Object.defineProperty(shared, 'signatureReference', {
      get: () => overwrites.pending ?? seenFromHere(overwrites) ?? original,
      set(signature) {
        overwrites.pending = signature
      },
    })
    // The nullable type is a copy that is made on first use, and the test library needs a sound one.
    shared.asNullable()
    watched.set(shared, overwrites)
    return overwrites
  }

  hookResolver(program.resolver, 'resolveFunctionExpression', (resolve) => (node, ...rest) => {
    const shared = resolve(node, ...rest)
    const signature = shared?.signatureReference
    if (!signature || (signature.type === shared && !watched.has(shared))) return shared
    const overwrites = watched.get(shared) ?? watch(shared, signature)
    overwrites.pending = undefined
    const crossing = !isTestCode(node) && currentCrossing()
    if (crossing) overwrites.byShippedCode.push({ ...crossing, signature })
    return signature.type
  })
}
