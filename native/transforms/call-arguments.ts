import type {
  CallExpression,
  ClassPrototype,
  Expression,
  FunctionPrototype,
  NamedTypeNode,
  Program,
  RegexpLiteralExpression,
  Type,
} from 'assemblyscript'
import { PATTERN_MARK } from '../../protocol.ts'
import { type Asc, LIBRARY, hookResolver, isInternal } from '../asc/index.ts'

/**
 * Reads the arguments of the test library's calls as their writer means them:
 * - A bare `null` gets a class of its own. asc infers `usize`, and `expect(0).toBe(null)` would pass.
 * - So does a generic argument that is left out.
 * - A regular expression, which asc cannot compile, becomes marked text for the runner to run.
 */
export function interpretArguments(as: Asc, program: Program): void {
  const isNull = (node: Expression | null): boolean => node?.kind === as.NodeKind.Null

  function marker(name: 'Null' | 'Omitted'): Type {
    const prototype = program.elementsByName.get(`${LIBRARY}internal/give/${name}`) as ClassPrototype
    return program.resolver.resolveClass(prototype, null)!.type.asNullable()
  }

  function markPattern(argument: Expression): Expression {
    if (!argument.isLiteralKind(as.LiteralKind.RegExp)) return argument
    const { pattern, patternFlags, range } = argument as RegexpLiteralExpression
    return as.Node.createStringLiteralExpression(`${PATTERN_MARK}${patternFlags}/${pattern}`, range)
  }

  /** asc would report this inside the library, far from the line that needs mending. */
  function requireCallableSubject({ range }: CallExpression, matcher: FunctionPrototype): void {
    const [subject] = matcher.getBoundClassOrInterface()?.typeArguments ?? []
    if (!subject?.signatureReference?.requiredParameters || range.source.isLibrary) return
    const message = `${matcher.name} calls its subject with no arguments, but this function needs some. Write expect(() => { call(...) }).`
    program.error(as.DiagnosticCode.User_defined_0, range, message)
  }

  hookResolver(program.resolver, 'maybeInferCall', (infer) => (call, callee, ...rest) => {
    if (!isInternal(callee)) return infer(call, callee, ...rest)
    if (/^to(Match|Throw|ThrowError)$/.test(callee.name)) call.args = call.args.map(markPattern)
    if (/^toThrow(Error)?$/.test(callee.name)) requireCallableSubject(call, callee)
    const inferred = infer(call, callee, ...rest)
    if (!inferred?.typeArguments || call.typeArguments) return inferred

    const markers = new Map<string, Type>()
    callee.functionTypeNode.parameters.forEach(({ type, initializer }, index) => {
      const name = (type as NamedTypeNode).name?.identifier.text
      if (isNull(call.args[index] ?? initializer))
        markers.set(name, marker(call.args[index] ? 'Null' : 'Omitted'))
    })
    if (markers.size === 0) return inferred
    const typeArguments = callee.typeParameterNodes!.map(
      ({ name }, index) => markers.get(name.text) ?? inferred.typeArguments![index],
    )
    return program.resolver.resolveFunction(
      callee,
      typeArguments,
      new Map(inferred.contextualTypeArguments ?? []),
    )
  })
}
