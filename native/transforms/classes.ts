import type { Class, Program, Property, PropertyPrototype, Type } from 'assemblyscript'
import { type Asc, isInternal } from '../asc/index.ts'
import { accessorsOf } from './accessors.ts'

export function ancestry(start: Class): Class[] {
  return start.base ? [start, ...ancestry(start.base)] : [start]
}

/** The class, its bases and every interface of theirs. */
export function lineage(start: Class): Class[] {
  return ancestry(start).flatMap((each) => [each, ...[...(each.interfaces ?? [])].flatMap(lineage)])
}

export function classOf(program: Program, type: Type): Class | null {
  return type.isInternalReference ? type.getClassOrWrapper(program) : null
}

/** Stored fields, inherited ones too, in memory order. */
export function fieldsOf(as: Asc, owner: Class): Property[] {
  const fields = new Map<number, Property>()
  for (const { members } of ancestry(owner)) {
    for (const member of members?.values() ?? []) {
      const field = member.kind === as.ElementKind.PropertyPrototype && (member as PropertyPrototype).instance
      if (field && field.isField && field.memoryOffset >= 0 && !fields.has(field.memoryOffset)) {
        fields.set(field.memoryOffset, field)
      }
    }
  }
  return [...fields.values()].toSorted((a, b) => a.memoryOffset - b.memoryOffset)
}

/** The classes whose instances the test library can hand to the runner, and all that those can hold. */
export function reachableClasses(as: Asc, program: Program): Set<Class> {
  const managed = [...program.managedClasses.values()]
  const subtypes = new Map<Class, Class[]>()
  for (const each of managed) {
    for (const supertype of lineage(each)) subtypes.set(supertype, [...(subtypes.get(supertype) ?? []), each])
  }

  const carriers = ['Box', 'Expectation']
  const isCarrier = (each: Class): boolean => isInternal(each) && carriers.includes(each.prototype.name)
  // What the user's imports can lift and lower.
  const holdsBytes = ({ name }: Class): boolean =>
    /^(ArrayBuffer|Uint8(Clamped)?Array|(Static)?Array<u8>)$/.test(name)
  const reached = new Set(managed.filter((each) => isCarrier(each) || holdsBytes(each)))
  for (const each of reached) {
    const signature =
      each.prototype === program.functionPrototype && each.typeArguments![0].signatureReference
    const held = [
      ...fieldsOf(as, each).map((field) => field.type),
      ...ancestry(each).flatMap(
        (base) => (base.internalName.startsWith('~lib/') && base.typeArguments) || [],
      ),
      ...accessorsOf(as, program, each).map(([, accessor]) => accessor.signature.returnType),
      // A spy's arguments.
      ...(signature ? signature.parameterTypes : []),
    ]
    for (const next of held.map((type) => classOf(program, type))) {
      if (next) for (const subtype of [next, ...(subtypes.get(next) ?? [])]) reached.add(subtype)
    }
  }
  return reached
}
