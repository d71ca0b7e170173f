import type { Class, Program, Type } from 'assemblyscript'
import type { Layout, ValueType } from '../../protocol.ts'
import { type Asc, isInternal } from '../asc/index.ts'
import { ancestry, classOf, fieldsOf, lineage, reachableClasses } from './classes.ts'
import type { OwnEquality } from './own-equality.ts'

const CONTAINERS: Record<string, Layout['kind']> = {
  '~lib/string/String': 'string',
  '~lib/arraybuffer/ArrayBuffer': 'buffer',
  '~lib/arraybuffer/ArrayBufferView': 'view',
  '~lib/dataview/DataView': 'view',
  '~lib/array/Array': 'array',
  '~lib/staticarray/StaticArray': 'staticArray',
  '~lib/map/Map': 'map',
  '~lib/set/Set': 'set',
  '~lib/function/Function': 'function',
}

export interface Layouts {
  layouts: Layout[]
  describeType(type: Type): ValueType
}

/** Describes the program's classes, so that the runner can read any value without code made for its type. */
export function describeClasses(
  as: Asc,
  program: Program,
  equalityExports: Map<Class, OwnEquality>,
): Layouts {
  const classes = [...reachableClasses(as, program)]
  const indices = new Map(classes.map((each, index) => [each, index]))

  function describeType(type: Type): ValueType {
    if (type.isExternalReference) return 'opaque'
    const owner = classOf(program, type)
    if (!owner) return type.toString().replace('isize', 'i32') as ValueType
    const layout = indices.get(owner)
    return layout === undefined ? 'opaque' : { layout, nullable: type.isNullableReference }
  }

  function contentsOf(owner: Class, container: Class | undefined, kind: Layout['kind']): ValueType[] {
    if (kind === 'function') return []
    if (kind !== 'view') return container?.typeArguments?.map(describeType) ?? []
    const item = owner.lookupOverload(as.OperatorKind.IndexedGet)?.signature.returnType
    return [item ? describeType(item) : 'u8']
  }

  function describeEquality(owner: Class): Pick<Layout, 'equals' | 'accessors'> {
    const { equals, accessors = [] } = equalityExports.get(owner) ?? {}
    const operand = equals?.method.signature.parameterTypes.at(-1)
    return {
      equals: equals && {
        exported: equals.exported,
        isOperator: equals.method === owner.lookupOverload(as.OperatorKind.Eq),
        accepts: classes.flatMap((each, index) => (each.type.isAssignableTo(operand!) ? [index] : [])),
      },
      accessors:
        accessors[0] &&
        accessors.map(({ name, exported, method }) => ({
          name,
          exported,
          type: describeType(method.signature.returnType),
        })),
    }
  }

  const layouts = classes.map((owner): Layout => {
    const container = ancestry(owner).find((each) => each.prototype.internalName in CONTAINERS)
    const kind = container ? CONTAINERS[container.prototype.internalName] : 'object'
    return {
      name: owner.prototype.name,
      kind,
      internal: isInternal(owner),
      abstract:
        (!container && (owner.isInterface || owner.prototype.is(as.CommonFlags.Abstract))) || undefined,
      id: owner.hasDecorator(as.DecoratorFlags.Unmanaged) ? undefined : owner.id,
      lineage: lineage(owner).map((each) => each.id),
      fields: fieldsOf(as, owner)
        .filter((field) => field.memoryOffset >= (container?.nextMemoryOffset ?? 0))
        .map((field) => ({ name: field.name, offset: field.memoryOffset, type: describeType(field.type) })),
      contents: contentsOf(owner, container, kind),
      ...describeEquality(owner),
    }
  })
  return { layouts, describeType }
}
