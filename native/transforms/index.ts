import type { Class, Program } from 'assemblyscript'
import type binaryen from 'assemblyscript/binaryen'
import type { ModuleInfo } from '../../protocol.ts'
import { type Asc, type Binaryen, LIBRARY, beforeCompile } from '../asc/index.ts'
import { preventInlining, skipPasses } from '../asc/optimizer.ts'
import { COLLECTORS } from '../binary/runtime.ts'
import { interpretArguments } from './call-arguments.ts'
import { keepDefaultArguments } from './default-arguments.ts'
import { inferFunctionTypes } from './function-types.ts'
import { describeClasses } from './layouts.ts'
import { giveMocksTheirInstance } from './mock-receivers.ts'
import type { OptionalMethods } from './optional-methods.ts'
import { type OwnEquality, exportOwnEquality } from './own-equality.ts'
import { exportRandom } from './random.ts'
import { addSpyHooks } from './spies.ts'
import { VirtualMethods } from './virtual-methods.ts'

/** These merge equal code from different lines, and a failure would then name the wrong one. */
const MERGING_PASSES = ['duplicate-function-elimination', 'merge-similar-functions', 'code-folding']

/** The transform that makes a program testable. It goes after the user's. */
export class TestTransform {
  program?: Program
  info: Pick<ModuleInfo, 'layouts' | 'spies'> = { layouts: [], spies: [] }
  private readonly equalityExports = new Map<Class, OwnEquality>()
  private virtualMethods?: VirtualMethods
  private readonly as: Asc
  private readonly binaryen: Binaryen
  private readonly inSourceFile: string | undefined
  private readonly methods: OptionalMethods

  /** `inSourceFile` is the one file in which `isDefined(VITEST)` holds. */
  constructor(as: Asc, binaryen: Binaryen, inSourceFile: string | undefined, methods: OptionalMethods) {
    this.as = as
    this.binaryen = binaryen
    this.inSourceFile = inSourceFile
    this.methods = methods
  }

  afterInitialize(program: Program): void {
    this.program = program
    inferFunctionTypes(this.as, program)
    interpretArguments(this.as, program)
    giveMocksTheirInstance(this.as, program)
    beforeCompile(this.as, program, (compiler) => {
      this.virtualMethods = new VirtualMethods(this.as, compiler)
      exportOwnEquality(this.as, compiler, this.equalityExports, this.methods)
      keepDefaultArguments(this.as, compiler)
    })
    for (const file of program.filesByName.values()) {
      if (file.source.normalizedPath !== this.inSourceFile) continue
      // `isDefined` asks only whether the name resolves, so any element will do.
      ;(file.members ??= new Map()).set('VITEST', program.lookup('ASC_TARGET')!)
    }
  }

  afterCompile(module: binaryen.Module): void {
    const { as, binaryen } = this
    exportRandom(module)
    const layouts = describeClasses(as, this.program!, this.equalityExports)
    const overrides = this.virtualMethods!.addLookups(binaryen, module)
    this.info = {
      layouts: layouts.layouts,
      spies: addSpyHooks(as, binaryen, this.program!, module, layouts, overrides),
    }

    if (!this.program!.options.willOptimize) return
    skipPasses(binaryen, this.program!, MERGING_PASSES)
    // An inlined call leaves no frame, and the frame that calls a matcher is where a failure points.
    // The binary passes must find the collector as functions of its own.
    preventInlining(binaryen, this.program!, module, [`${LIBRARY}*`, ...COLLECTORS])
  }
}
