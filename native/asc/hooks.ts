// Ways into the compiler, for what asc's transforms have no hook for. A method can only be hooked once it is
// listed here, and `internals.ts` must then say why it is needed.
import type * as AS from 'assemblyscript'
import type { Asc } from './types.ts'

type Resolve<Node> = (node: Node, flow: AS.Flow, type: AS.Type, mode?: AS.ReportMode) => AS.Type | null

// asc's typings give no signatures for private methods, so those are written out.
export interface CompilerMethods extends Pick<
  AS.Compiler,
  | 'addDebugLocation'
  | 'compileExpression'
  | 'compileFile'
  | 'compileFunction'
  | 'compileGlobal'
  | 'compileStatement'
  | 'evaluateCondition'
  | 'makeCallDirect'
> {
  compileFunctionBody(instance: AS.Function, body: AS.ExpressionRef[]): boolean
  compileIfStatement(node: AS.IfStatement): AS.ExpressionRef
}

export interface ResolverMethods extends Pick<AS.Resolver, 'maybeInferCall'> {
  lookupThisExpression(
    node: AS.ThisExpression,
    flow: AS.Flow,
    type?: AS.Type,
    mode?: AS.ReportMode,
  ): AS.Element | null
  resolveFunctionExpression: Resolve<AS.FunctionExpression>
  resolvePropertyAccessExpression: Resolve<AS.PropertyAccessExpression>
}

/** The methods that make an instruction at which code can trap, call or be interrupted. */
// prettier-ignore
export const STOPPING_CODE = [
  'call', 'call_indirect', 'unreachable', 'loop', 'binary', 'unary', 'load', 'store', 'memory_copy', 'memory_fill',
  'memory_grow', 'atomic_load', 'atomic_store', 'atomic_rmw', 'atomic_cmpxchg', 'atomic_wait', 'atomic_notify',
  'simd_load', 'simd_loadstorelane',
] as const

export type ModuleMethods = Pick<AS.Module, 'addFunction' | (typeof STOPPING_CODE)[number]>

type Hook<Owner, Methods> = <Name extends keyof Methods>(
  owner: Owner,
  name: Name,
  around: (original: Methods[Name]) => Methods[Name],
) => void

/**
 * Replaces a method of one object, which lives for one compile, so there is nothing to undo.
 * Do not write `owner.method = () => {}` in its place. V8 puts such a function among its old objects, where it
 * keeps the whole program alive until a full collection.
 */
function hook(owner: any, name: PropertyKey, around: (original: any) => unknown): void {
  owner[name] = around(owner[name].bind(owner))
}

/** For a method that its owner's type declares. */
export const hookMethod: <Owner, Name extends keyof Owner>(
  owner: Owner,
  name: Name,
  around: (original: Owner[Name]) => Owner[Name],
) => void = hook
export const hookCompiler: Hook<AS.Compiler, CompilerMethods> = hook
export const hookResolver: Hook<AS.Resolver, ResolverMethods> = hook
export const hookModule: Hook<AS.Module, ModuleMethods> = hook

type Listener = (compiler: AS.Compiler) => void

const listeners = new WeakMap<AS.Program, Listener[]>()
const patched = new WeakSet<object>()

/** Calls `listener` with the compiler of `program`, just before it starts. */
export function beforeCompile(as: Asc, program: AS.Program, listener: Listener): void {
  listeners.set(program, [...(listeners.get(program) ?? []), listener])
  const { compile } = as.Compiler.prototype
  if (patched.has(compile)) return
  as.Compiler.prototype.compile = function (this: AS.Compiler): AS.Module {
    // If a transform has wrapped this method, it is reached a second time.
    for (const each of listeners.get(this.program)?.splice(0) ?? []) each(this)
    return compile.call(this)
  }
  patched.add(as.Compiler.prototype.compile)
}
