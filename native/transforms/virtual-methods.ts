import type {
  Class,
  Compiler,
  Expression,
  Function as AscFunction,
  FunctionPrototype,
  PropertyAccessExpression,
} from 'assemblyscript'
import type binaryen from 'assemblyscript/binaryen'
import { type Asc, type Binaryen, hookCompiler, hookResolver, isInternal } from '../asc/index.ts'

/** The calls of the test library whose first argument may name a spy. */
const TAKES_A_SPY = new Set(['spyOn', 'expect', 'soft'])
const ID_OFFSET = 8

const lookupOf = (method: AscFunction): string => `${method.internalName}~lookup`

/** The address of a function's first-class value. */
export const addressOf = ({ memorySegment, program }: AscFunction): number =>
  Number(memorySegment!.offset.toString()) + program.totalOverhead

/**
 * To asc, `shape.area` is the method of the declared type. In `vi.spyOn(...)` and `expect(...)` this makes it
 * the method that the object would run, as in JavaScript. Otherwise a spy would miss the calls on that very object.
 */
export class VirtualMethods {
  private readonly methods = new Set<AscFunction>()
  private readonly mentions = new Set<Expression>()
  private readonly as: Asc
  private readonly compiler: Compiler

  constructor(as: Asc, compiler: Compiler) {
    this.as = as
    this.compiler = compiler
    hookResolver(compiler.resolver, 'maybeInferCall', (infer) => (call, callee, ...rest) => {
      const inferred = infer(call, callee, ...rest)
      const takesMethod = inferred?.typeArguments?.[0]?.signatureReference?.thisType
      if (takesMethod && isInternal(callee) && TAKES_A_SPY.has(callee.name)) {
        if (this.mentions.size === 0) this.watchCompiler()
        this.mentions.add(call.args[0])
      }
      return inferred
    })
  }

  /** Writes the functions that find an object's method, now that all classes are known. Returns what they can find. */
  addLookups(binaryen: Binaryen, module: binaryen.Module): AscFunction[] {
    const { i32, local } = module
    const object = (): number => local.get(0, binaryen.i32)
    const classId = (): number => i32.load(0, 0, i32.sub(object(), i32.const(ID_OFFSET)))
    return [...this.methods].flatMap((method) => {
      const overrides = this.overridesByClass(method)
      const cases = overrides.map(([{ id }, override]) =>
        module.if(i32.eq(classId(), i32.const(id)), module.return(i32.const(addressOf(override)))),
      )
      const body = [module.if(object(), module.block(null, cases)), i32.const(addressOf(method))]
      module.removeFunction(lookupOf(method))
      module.addFunction(
        lookupOf(method),
        binaryen.i32,
        binaryen.i32,
        [],
        module.block(null, body, binaryen.i32),
      )
      return overrides.map(([, override]) => override)
    })
  }

  private overridesByClass(method: AscFunction): [Class, AscFunction][] {
    const { program, resolver } = this.compiler
    const overrides = resolver.resolveOverrides(method) ?? []
    return [...program.managedClasses.values()].flatMap((owner) => {
      const member = owner.getMember(method.prototype.name)
      const override = overrides.find(({ prototype, memorySegment }) => prototype === member && memorySegment)
      return override ? [[owner, override]] : []
    })
  }

  /** Hooked late, so that a file with no spy on a method pays nothing. */
  private watchCompiler(): void {
    const { as, compiler, methods } = this
    const { module, resolver } = compiler

    hookCompiler(compiler, 'compileExpression', (compile) => (node, ...rest) => {
      const method = this.mentions.has(node) && this.overriddenMethodAt(node)
      if (!method) return compile(node, ...rest)
      const object = compiler.compileExpression((node as PropertyAccessExpression).expression, as.Type.auto)
      compile(node, ...rest)
      const word = as.Type.i32.toRef()
      // An import stands in for the lookup until that is written.
      if (!methods.has(method)) module.addFunctionImport(lookupOf(method), '', '', word, word)
      methods.add(method)
      return module.call(lookupOf(method), [object], word)
    })

    // At its end, asc compiles every override of a method that was used as a value. Each then needs a value too.
    hookCompiler(compiler, 'compileFunction', (compile) => (instance, ...rest) => {
      const isCompiled = compile(instance, ...rest)
      const isOverride = (method: AscFunction): boolean =>
        method.name === instance.name && Boolean(resolver.resolveOverrides(method)?.includes(instance))
      if (isCompiled && [...methods].some(isOverride)) compiler.ensureRuntimeFunction(instance)
      return isCompiled
    })
  }

  private overriddenMethodAt(node: Expression): AscFunction | undefined {
    const { as, compiler } = this
    const { Swallow } = as.ReportMode
    if (node.kind !== as.NodeKind.PropertyAccess) return undefined
    const element = compiler.resolver.lookupExpression(node, compiler.currentFlow, as.Type.auto, Swallow)
    if (element?.kind !== as.ElementKind.FunctionPrototype) return undefined
    const method = compiler.resolver.resolveFunction(element as FunctionPrototype, null, new Map(), Swallow)
    return method?.is(as.CommonFlags.Overridden) && method.signature.thisType!.isManaged ? method : undefined
  }
}
