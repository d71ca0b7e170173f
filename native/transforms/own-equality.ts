import type { Class, Compiler, Function as AscFunction, FunctionPrototype, Program } from 'assemblyscript'
import { type Asc, hookCompiler } from '../asc/index.ts'
import { accessorsOf } from './accessors.ts'
import { reachableClasses } from './classes.ts'
import type { OptionalMethods } from './optional-methods.ts'

export interface ExportedMethod {
  method: AscFunction
  exported: string
}

/** The methods through which the runner compares the instances of a class. */
export interface OwnEquality {
  equals: ExportedMethod | undefined
  accessors: (ExportedMethod & { name: string })[]
}

/** The class's `==`, or else its `equals` method, if that compares two of its instances. */
function findEquality(as: Asc, program: Program, owner: Class): AscFunction | undefined {
  const member = owner.getMember('equals')
  const isPlainMethod =
    member?.kind === as.ElementKind.FunctionPrototype && !member.is(as.CommonFlags.Generic)
  const method = isPlainMethod
    ? program.resolver.resolveFunction(member as FunctionPrototype, null, new Map(), as.ReportMode.Swallow)
    : null

  return [owner.lookupOverload(as.OperatorKind.Eq), method].find((candidate): candidate is AscFunction => {
    if (!candidate?.prototype.bodyNode || candidate.signature.returnType.toString() !== 'bool') return false
    const { thisType, parameterTypes } = candidate.signature
    const operands = thisType ? [thisType, ...parameterTypes] : parameterTypes
    return (
      operands.length === 2 && operands.every((type) => type.isReference && owner.type.isAssignableTo(type))
    )
  })
}

/**
 * Compiles and exports the own equality of each class that a matcher can meet, for the runner to call.
 * Fills `found` with those exports.
 */
export function exportOwnEquality(
  as: Asc,
  compiler: Compiler,
  found: Map<Class, OwnEquality>,
  methods: OptionalMethods,
): void {
  const { program, module } = compiler
  let exportCount = 0
  let classCount = 0
  let depth = 0

  function exportMethod(method: AscFunction | undefined): ExportedMethod | undefined {
    const compiled = method && methods.compile(compiler, method)
    if (!compiled) return undefined
    const exported = `__vitest_equals_${exportCount++}`
    module.addFunctionExport(compiled, exported)
    return { method, exported }
  }

  function catchUp(): void {
    while (classCount < program.managedClasses.size) {
      classCount = program.managedClasses.size
      for (const owner of reachableClasses(as, program)) {
        if (found.has(owner) || owner === program.stringInstance) continue
        found.set(owner, {
          equals: exportMethod(findEquality(as, program, owner)),
          accessors: accessorsOf(as, program, owner).flatMap(([name, method]) => {
            const accessor = exportMethod(method)
            return accessor ? [{ ...accessor, name }] : []
          }),
        })
      }
    }
  }

  // Classes turn up until the last overriding method is compiled, so look after each outermost piece of work.
  const thenCatchUp =
    <Given extends unknown[], Result>(compile: (...given: Given) => Result) =>
    (...given: Given): Result => {
      depth++
      const result = compile(...given)
      if (depth === 1) catchUp()
      depth--
      return result
    }
  hookCompiler(compiler, 'compileFile', thenCatchUp)
  hookCompiler(compiler, 'compileFunction', thenCatchUp)
}
