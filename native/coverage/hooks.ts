import type * as AS from 'assemblyscript'
import type { Asc } from './syntax.ts'

type Method = (...args: any[]) => any

export function missingHook(name: string): Error {
  return new Error(
    `Coverage needs "${name}" from the AssemblyScript compiler, and this version has none. ` +
      'Install assemblyscript@0.28, or run without --coverage.',
  )
}

/** Replaces a method of one object with `around(original)`. Many of asc's are private, so `name` is unchecked. */
export function wrap<M extends Method>(target: object, name: string, around: (original: M) => M): void {
  const methods = target as Record<string, unknown>
  const original = methods[name]
  if (typeof original !== 'function') throw missingHook(name)
  methods[name] = around(original.bind(target))
}

const listeners = new WeakMap<AS.Program, (compiler: AS.Compiler) => void>()
const patched = new WeakSet<Asc['Compiler']>()

/**
 * Calls `listener` with the compiler of `program`, just before it starts. No transform hook offers the
 * compiler. The listener changes only that instance, so a compile that fails leaves nothing to undo.
 */
export function beforeCompile(as: Asc, program: AS.Program, listener: (compiler: AS.Compiler) => void): void {
  listeners.set(program, listener)
  if (patched.has(as.Compiler)) return
  const compile = as.Compiler?.prototype.compile
  if (!compile) throw missingHook('Compiler#compile')
  patched.add(as.Compiler)
  as.Compiler.prototype.compile = function (this: AS.Compiler): AS.Module {
    listeners.get(this.program)?.(this)
    return compile.call(this)
  }
}
