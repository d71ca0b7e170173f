import type { Function as AscFunction, Program } from 'assemblyscript'
import type binaryen from 'assemblyscript/binaryen'
import { SPY_BLOCK, type SpyTarget } from '../../protocol.ts'
import { type Asc, type Binaryen, isInternal } from '../asc/index.ts'
import type { Layouts } from './layouts.ts'
import { addressOf } from './virtual-methods.ts'

const NOTIFY = '~spy/notify'
/** asc tells a function that is called as a value how many arguments it got, so that it can fill in the defaults. */
const ARGUMENT_COUNT = '~argumentsLength'

/** Functions that are used as values, with a type that `vi.spyOn` was given, and the overrides of such methods. */
function findCandidates(as: Asc, program: Program, overrides: AscFunction[]): AscFunction[] {
  const spiedTypes = [...program.managedClasses.values()]
    .filter((each) => isInternal(each) && each.prototype.name === 'Spy')
    .map((spy) => spy.typeArguments![0].nonNullableType)
  if (spiedTypes.length === 0) return []
  return ([...program.instancesByName.values()] as AscFunction[]).filter(
    (each) =>
      each.kind === as.ElementKind.Function &&
      each.memorySegment &&
      !isInternal(each) &&
      (overrides.includes(each) || spiedTypes.some((type) => each.type.isAssignableTo(type))),
  )
}

function refusalOf(as: Asc, target: AscFunction): string | undefined {
  if (target.hasDecorator(as.DecoratorFlags.Inline) && !target.is(as.CommonFlags.Overridden))
    return 'it is @inline, so nothing calls it. Remove @inline, or spy on its caller'
  if (!target.prototype.bodyNode && !target.is(as.CommonFlags.Ambient))
    return 'it is abstract. Spy on the method of an object that implements it'
  const { parameterTypes, returnType } = target.signature
  if ([...parameterTypes, returnType].some((type) => type.isExternalReference))
    return 'it takes or returns an externref'
  return undefined
}

/** Binaryen's table remembers which of its functions are imports, so it is made anew when one no longer is. */
function refreshTable(binaryen: Binaryen, module: binaryen.Module): void {
  const { name, table, offset, data } = binaryen.getElementSegmentInfo(module.getElementSegmentByIndex(0))
  module.removeElementSegment(name)
  module.addActiveElementSegment(table, name, data, offset)
}

/** `global` holds 0, or the address of the `SPY_BLOCK` that the worker has filled in. */
function addPrologue(
  binaryen: Binaryen,
  module: binaryen.Module,
  { internalName: name, signature }: AscFunction,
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

  // A method's `this` goes to the mock, but is no argument of the recorded call.
  const first = signature.thisType ? 1 : 0
  const record = types
    .slice(first)
    .map((type, position) =>
      access[type].store(
        SPY_BLOCK.arguments + position * SPY_BLOCK.slotSize,
        0,
        block(),
        module.local.get(first + position, type),
      ),
    )
  const implementation = (): number => module.i32.load(SPY_BLOCK.implementation, 0, block())
  const result =
    info.results === binaryen.none ? module.nop() : access[info.results].load(SPY_BLOCK.result, 0, block())
  const prologue = module.if(
    block(),
    module.block(null, [
      ...record,
      module.call(NOTIFY, [module.i32.const(index)], binaryen.none),
      module.if(module.i32.load(SPY_BLOCK.returns, 0, block()), leaveWith(result)),
      module.if(
        implementation(),
        module.block(null, [
          module.getGlobal(ARGUMENT_COUNT)
            ? module.global.set(ARGUMENT_COUNT, module.i32.load(SPY_BLOCK.parameterCount, 0, block()))
            : module.nop(),
          leaveWith(module.call_indirect('0', implementation(), parameters(), info.params, info.results)),
        ]),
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
  overrides: AscFunction[],
): SpyTarget[] {
  const candidates = findCandidates(as, program, overrides)
  if (candidates.length > 0) module.addFunctionImport(NOTIFY, 'vitest', 'spied', binaryen.i32, binaryen.none)

  return candidates.map((target, index) => {
    const refusal = refusalOf(as, target)
    const global = `__vitest_spy_${index}`
    if (!refusal) {
      module.addGlobal(global, binaryen.i32, true, module.i32.const(0))
      module.addGlobalExport(global, global)
      addPrologue(binaryen, module, target, global, index)
    }
    return {
      name: target.name.startsWith('anonymous|') ? 'function' : target.name,
      address: addressOf(target),
      parameters: target.signature.parameterTypes.map(describeType),
      hook: refusal ? { refusal } : { global },
    }
  })
}
