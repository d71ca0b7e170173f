import type { Compiler, ExpressionRef, Program, Range, Source } from 'assemblyscript'
import type binaryen from 'assemblyscript/binaryen'
import {
  type Asc,
  type Binaryen,
  STOPPING_CODE,
  beforeCompile,
  hookCompiler,
  hookModule,
} from '../asc/index.ts'
import { preventInlining } from '../asc/optimizer.ts'
import { cursorOf } from './cursor.ts'
import { LibraryErrors } from './library-errors.ts'

type IsUsers = (source: Source) => boolean

function remembering(isUsers: IsUsers): IsUsers {
  const known = new Map<Source, boolean>()
  return (source) => known.get(source) ?? known.set(source, isUsers(source)).get(source)!
}

/** The transform that makes a failure point at the right line. */
export class LocationTransform {
  private readonly as: Asc
  private readonly binaryen: Binaryen
  private readonly isUsers: IsUsers
  private readonly mayChangeCode: boolean
  private program!: Program
  private libraryErrors: LibraryErrors | undefined

  /** Unless `mayChangeCode`, the optimiser does all that it would, and more lines are unknown. */
  constructor(as: Asc, binaryen: Binaryen, isUsers: IsUsers, mayChangeCode: boolean) {
    this.as = as
    this.binaryen = binaryen
    this.isUsers = remembering(isUsers)
    this.mayChangeCode = mayChangeCode
  }

  afterInitialize(program: Program): void {
    this.program = program
    beforeCompile(this.as, program, (compiler) => {
      locateInstructions(compiler, this.isUsers)
      if (program.options.willOptimize)
        this.libraryErrors = new LibraryErrors(compiler, this.isUsers, () =>
          usersRange(compiler, this.isUsers),
        )
    })
  }

  afterCompile(module: binaryen.Module): void {
    const { binaryen, program } = this
    relocateTopLevelCode(program)
    const throwing = this.libraryErrors?.relocate()
    if (throwing?.length && this.mayChangeCode) preventInlining(binaryen, program, module, throwing)
  }
}

/** The place of the innermost node of the user's that is being compiled into the current function. */
function usersRange(compiler: Compiler, isUsers: IsUsers): Range | undefined {
  const steps = cursorOf(compiler)
  // A stub or a constructor's prologue may be generated in the middle of another function.
  const target = compiler.currentFlow.targetFunction
  for (let index = steps.length - 1; steps[index]?.owner === target; index--) {
    const { range } = steps[index].node
    if (isUsers(range.source)) return range
  }
  return undefined
}

/**
 * Gives each instruction at which the user's code can stop a position of its own, in the user's code.
 * asc gives none to one whose result is dropped or converted, nor to the call behind a `throw`. And in
 * a library's `@inline` function it names the library, where the user needs the line of the call.
 */
function locateInstructions(compiler: Compiler, isUsers: IsUsers): void {
  hookCompiler(
    compiler,
    'addDebugLocation',
    (add) => (code, range) =>
      add(code, isUsers(range.source) ? range : (usersRange(compiler, isUsers) ?? range)),
  )
  const locate =
    (create: (...given: any[]) => ExpressionRef) =>
    (...given: unknown[]): ExpressionRef => {
      const code = create(...given)
      const range = usersRange(compiler, isUsers)
      if (range) compiler.addDebugLocation(code, range)
      return code
    }
  for (const name of STOPPING_CODE) hookModule(compiler.module, name, locate)
}

/** asc's shadow stack pass rebuilds each file's top-level code, and forgets its source positions. */
function relocateTopLevelCode({ filesByName, module }: Program): void {
  for (const { startFunction } of filesByName.values()) {
    const compiled = module.getFunction(startFunction.internalName)
    if (compiled) startFunction.addDebugInfo(module, compiled)
  }
}
