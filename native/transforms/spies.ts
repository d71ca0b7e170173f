import type { Function as AscFunction, Program } from 'assemblyscript'
import type binaryen from 'assemblyscript/binaryen'
import type { SpyTarget } from '../../protocol.ts'
import { type Asc, type Binaryen, isInternal } from '../asc/index.ts'
import type { Layouts } from './layouts.ts'

// A spy's global holds 0, or the address of a block that the runner fills in (see its `spies.ts`).
const BLOCK = { implementation: 0, returns: 4, result: 16, arguments: 32, argumentSize: 16 }
const NOTIFY = '~spy/notify'

/** Functions that are used as values, with a type that `vi.spyOn` was given. */
function findCandidates(as: Asc, program: Program): AscFunction[] {
  const spiedTypes = [...program.managedClasses.values()]
    .filter((each) => isInternal(each) && each.prototype.name === 'Spy')
    .map((spy) => spy.typeArguments![0].nonNullableType)
  if (spiedTypes.length === 0) return []
  return ([...program.instancesByName.values()] as AscFunction[]).filter(
    (each) =>
      each.kind === as.ElementKind.Function &&
      each.memorySegment &&
      !isInternal(each) &&
      spiedTypes.some((type) => each.type.isAssignableTo(type)),
  )
}

function refusalOf(as: Asc, target: AscFunction): string | undefined {
  if (target.hasDecorator(as.DecoratorFlags.Inline))
    return 'it is @inline, so nothing calls it. Remove @inline, or spy on its caller'
  if (target.signature.thisType) return 'it is a method of an instance. Spy on a function or a static method'
  const { parameterTypes, returnType } = target.signature
  if ([...parameterTypes, returnType].some((type) => type.isExternalReference))
    return 'it takes or returns an externref'
  return undefined
}

/** A table entry's type says whether its function is an import. */
function refreshTable(binaryen: Binaryen, module: binaryen.Module): void {
  const { name, table, offset, data } = binaryen.getElementSegmentInfo(module.getElementSegmentByIndex(0))
  module.removeElementSegment(name)
  module.addActiveElementSegment(table, name, data, offset)
}

function addPrologue(
  binaryen: Binaryen,
  module: binaryen.Module,
  name: string,
  global: string,
  index: number,
): void {
  const info = binaryen.getFunctionInfo(module.getFunction(name))
  const types = binaryen.expandType(info.params)
  const { i32, i64, f32, f64, v128 } = binaryen
  const access = {
    [i32]: module.i32,
    [i64]: module.i64,
    [f32]: module.f32,
    [f64]: module.f64,
    [v128]: module.v128,
  }
  const block = (): number => module.global.get(global, i32)
  const parameters = (): number[] => types.map((type, position) => module.local.get(position, type))
  const leaveWith = (value: number): number =>
    info.results === binaryen.none ? module.block(null, [value, module.return()]) : module.return(value)

  const implementation = (): number => module.i32.load(BLOCK.implementation, 0, block())
  const result =
    info.results === binaryen.none ? module.nop() : access[info.results].load(BLOCK.result, 0, block())
  const prologue = module.if(
    block(),
    module.block(null, [
      ...parameters().map((value, position) =>
        access[types[position]].store(BLOCK.arguments + position * BLOCK.argumentSize, 0, block(), value),
      ),
      module.call(NOTIFY, [module.i32.const(index)], binaryen.none),
      module.if(module.i32.load(BLOCK.returns, 0, block()), leaveWith(result)),
      module.if(
        implementation(),
        leaveWith(module.call_indirect('0', implementation(), parameters(), info.params, info.results)),
      ),
    ]),
  )

  if (info.module) {
    // An import has no body, so a function of its name takes its callers and passes them on.
    const imported = `${name}~imported`
    module.removeFunction(name)
    module.addFunctionImport(imported, info.module, info.base!, info.params, info.results)
    const body = module.block(
      null,
      [prologue, module.call(imported, parameters(), info.results)],
      info.results,
    )
    module.addFunction(name, info.params, info.results, [], body)
    refreshTable(binaryen, module)
  } else {
    const body = module.block(null, [prologue, info.body], info.results)
    ;(binaryen as any).Function.setBody(module.getFunction(name), body)
  }
}

/** Gives each function that might be spied on a prologue, before the optimiser can inline it. */
export function addSpyHooks(
  as: Asc,
  binaryen: Binaryen,
  program: Program,
  module: binaryen.Module,
  { describeType }: Layouts,
): SpyTarget[] {
  const candidates = findCandidates(as, program)
  if (candidates.length > 0) module.addFunctionImport(NOTIFY, 'vitest', 'spied', binaryen.i32, binaryen.none)

  return candidates.map((target, index) => {
    const refusal = refusalOf(as, target)
    const global = `__vitest_spy_${index}`
    if (!refusal) {
      module.addGlobal(global, binaryen.i32, true, module.i32.const(0))
      module.addGlobalExport(global, global)
      addPrologue(binaryen, module, target.internalName, global, index)
    }
    return {
      name: target.name.startsWith('anonymous|') ? 'function' : target.name,
      address: Number(target.memorySegment!.offset.toString()) + program.totalOverhead,
      parameters: target.signature.parameterTypes.map(describeType),
      hook: refusal ? { refusal } : { global },
    }
  })
}
