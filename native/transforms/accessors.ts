import type { Class, Function as AscFunction, Program, PropertyPrototype } from 'assemblyscript'
import { type Asc, LIBRARY, isInternal } from '../asc/index.ts'

const STANDARD_LIBRARY = /^~lib\/\w+\.ts$/

/** What the runner can call, and is not part of a container that it reads for itself. */
function isCallable(accessor: AscFunction | null | undefined): accessor is AscFunction {
  if (!accessor?.prototype.bodyNode) return false
  const { returnType, parameterTypes } = accessor.signature
  return (
    !STANDARD_LIBRARY.test(accessor.declaration.range.source.normalizedPath) &&
    (returnType.isNumericValue || returnType.isInternalReference) &&
    parameterTypes.every((type) => type.isIntegerValue && type.size <= 32)
  )
}

/** A class's getters by name, and its index operator as `[]`. Only as-pect's equality looks at these. */
export function accessorsOf(as: Asc, program: Program, owner: Class): [string, AscFunction][] {
  if (isInternal(owner) || !program.filesByName.has(`${LIBRARY}as-pect/index`)) return []
  const found = new Map<string, AscFunction | null | undefined>()
  for (const [name, member] of owner.members ?? []) {
    const property = member.kind === as.ElementKind.PropertyPrototype && (member as PropertyPrototype)
    if (property && !property.isField)
      found.set(name, program.resolver.resolveProperty(property, as.ReportMode.Swallow)?.getterInstance)
  }
  const index = owner.lookupOverload(as.OperatorKind.IndexedGet)
  if (index?.signature.thisType) found.set('[]', index)
  return [...found].flatMap(([name, accessor]) => (isCallable(accessor) ? [[name, accessor]] : []))
}
