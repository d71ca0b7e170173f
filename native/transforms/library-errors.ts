import type { Function as AscFunction, Compiler, ExpressionRef, Range, Source } from 'assemblyscript'
import { LIBRARY, hookModule } from '../asc/index.ts'
import { cursorOf } from './cursor.ts'

/** A timeout can be thrown in any loop, so a loop counts as a call of this. */
const LOOP = '~loop'
/** The write barrier has assertions, which would make every setter a function that throws. */
const BARRIER = /^~lib\/rt\/\w+\/__link$/

interface Call {
  code: ExpressionRef
  caller: AscFunction
  callee: string
  /** In a function of the user's, this is in the user's code. */
  range: Range | undefined
}

function groupBy(calls: Call[], keyOf: (call: Call) => string): (key: string) => Call[] {
  const groups = new Map<string, Call[]>(calls.map((call) => [keyOf(call), []]))
  for (const call of calls) groups.get(keyOf(call))!.push(call)
  return (key) => groups.get(key) ?? []
}

/**
 * An error in a library is shown at the user's call, but the optimiser forgets a call that it inlines. So a function
 * that may throw takes the place of its call if it has only one, and otherwise must not be inlined.
 */
export class LibraryErrors {
  private readonly calls: Call[] = []
  private readonly compiler: Compiler
  private readonly isUsers: (source: Source) => boolean

  constructor(compiler: Compiler, isUsers: (source: Source) => boolean, usersRange: () => Range | undefined) {
    this.compiler = compiler
    this.isUsers = isUsers
    const steps = cursorOf(compiler)
    const note = (code: ExpressionRef, callee: string): ExpressionRef => {
      const range = usersRange() ?? steps.at(-1)?.node.range
      this.calls.push({ code, caller: compiler.currentFlow.targetFunction, callee, range })
      return code
    }
    hookModule(
      compiler.module,
      'call',
      (create) =>
        (callee, ...rest) =>
          note(create(callee, ...rest), callee),
    )
    hookModule(compiler.module, 'loop', (create) => (label, body) => note(create(label, body), LOOP))
  }

  /** Call this after the compile. It returns the names of the functions that must not be inlined. */
  relocate(): string[] {
    const { calls, isUsers } = this
    const { module, program } = this.compiler
    const callsOf = groupBy(calls, ({ callee }) => callee)
    const callsIn = groupBy(calls, ({ caller }) => caller.internalName)
    const isByUser = ({ caller }: Call): boolean =>
      isUsers(caller.declaration.range.source) || isUsers(caller.file.source)

    const origins = [LOOP, program.abortInstance?.internalName ?? LOOP]
    const throwing = new Set(origins)
    for (const name of throwing) {
      for (const call of callsOf(name))
        if (!isByUser(call) && !BARRIER.test(call.caller.internalName)) throwing.add(call.caller.internalName)
    }

    const kept: string[] = []
    const seen = new Set(origins)
    function move(name: string, range: Range): void {
      // The test library is never inlined.
      if (seen.has(name) || !throwing.has(name) || name.startsWith(LIBRARY)) return
      seen.add(name)
      // asc compiles some loops twice, so one place may have made several calls.
      const [first, ...others] = callsOf(name)
      if (others.some((call) => call.range !== first.range || call.caller !== first.caller))
        return void kept.push(name)

      const { source, start } = range
      const fn = module.getFunction(name)
      for (const { code, callee } of callsIn(name).filter((call) => fn && throwing.has(call.callee))) {
        module.setDebugLocation(fn, code, source.debugInfoIndex, source.lineAt(start), source.columnAt() - 1)
        move(callee, range)
      }
    }
    for (const call of calls)
      if (call.range && isByUser(call) && isUsers(call.range.source)) move(call.callee, call.range)
    return kept
  }
}
