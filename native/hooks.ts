// Ways into the compiler, for what asc's transforms have no hook for.
import type * as AS from 'assemblyscript'
import type { Asc } from './asc.ts'

type Method = (...args: any[]) => any

export function missingHook(name: string): Error {
  return new Error(
    `This version of the AssemblyScript compiler has no "${name}". Install assemblyscript@0.28.`,
  )
}

/**
 * Replaces a method of one object with `around(original)`, and returns the way back.
 * Many of asc's methods are private, so `name` is unchecked.
 */
export function wrap<M extends Method = Method>(
  target: object,
  name: string,
  around: (original: M) => M,
): () => void {
  const methods = target as Record<string, unknown>
  const original = methods[name]
  if (typeof original !== 'function') throw missingHook(name)
  methods[name] = around(original.bind(target))
  return () => void (methods[name] = original)
}

type Listener = (compiler: AS.Compiler) => void

const listeners = new WeakMap<AS.Program, Listener[]>()
const patched = new WeakSet<Asc['Compiler']>()

/**
 * Calls `listener` with the compiler of `program`, just before it starts. The listener changes
 * only that instance, so a compile that fails leaves nothing to undo.
 */
export function beforeCompile(as: Asc, program: AS.Program, listener: Listener): void {
  listeners.set(program, [...(listeners.get(program) ?? []), listener])
  if (patched.has(as.Compiler)) return
  const compile = as.Compiler?.prototype.compile
  if (!compile) throw missingHook('Compiler#compile')
  patched.add(as.Compiler)
  as.Compiler.prototype.compile = function (this: AS.Compiler): AS.Module {
    for (const each of listeners.get(this.program) ?? []) each(this)
    return compile.call(this)
  }
}
