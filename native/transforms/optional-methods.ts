import type { Function as AscFunction, Compiler } from 'assemblyscript'
import type { Asc } from '../asc/index.ts'

const REFUSE = '~omitted/refuse'

/** The methods that are compiled only so that the runner can compare objects, which asc itself may leave out. */
export class OptionalMethods {
  /** The internal names of those that were compiled. */
  readonly compiled: string[] = []
  private readonly as: Asc
  private readonly omitted: Map<string, string>

  /** `omitted` has asc's errors for those that an earlier attempt could not compile. */
  constructor(as: Asc, omitted: Map<string, string>) {
    this.as = as
    this.omitted = omitted
  }

  /** Returns the name of a function that does what the method does, or else fails the test that needs it. */
  compile(compiler: Compiler, method: AscFunction): string | undefined {
    const name = method.internalName
    const error = this.omitted.get(name)
    if (error !== undefined) return this.addRefusal(compiler, method, error)

    if (!this.compiled.includes(name)) this.compiled.push(name)
    const { currentFlow } = compiler
    try {
      return compiler.compileFunction(method, true) ? name : undefined
    } catch (crash) {
      // asc would end the thread, for code that it need not have seen.
      compiler.currentFlow = currentFlow
      compiler.error(
        this.as.DiagnosticCode.User_defined_0,
        method.identifierNode.range,
        `asc crashed: ${crash}`,
      )
      return undefined
    }
  }

  private addRefusal(compiler: Compiler, method: AscFunction, error: string): string {
    const { TypeRef } = this.as
    const { module } = compiler
    const name = `${method.internalName}~omitted`
    if (module.getFunction(name)) return name
    if (!module.getFunction(REFUSE))
      module.addFunctionImport(REFUSE, 'vitest', 'refuse', TypeRef.I32, TypeRef.None)

    const [firstError] = error.trim().split('\n\n')
    const message =
      `Cannot compare these objects, because their class does that with ${method.parent.name}#${method.name}, ` +
      `which does not compile. Mend it, or compare their fields.\n\n${firstError}`
    const refuse = module.call(REFUSE, [compiler.ensureStaticString(message)], TypeRef.None)
    const { paramRefs, resultRefs } = method.signature
    module.addFunction(
      name,
      paramRefs,
      resultRefs,
      null,
      module.flatten([refuse, module.unreachable()], resultRefs),
    )
    return name
  }
}
