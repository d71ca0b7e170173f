// asc writes its bindings with the class `JSBuilder`. This makes it write the part for some imports alone.
import type { Element, Function as AscFunction, Program } from 'assemblyscript'
import type { Asc } from './types.ts'

export type ModuleImports = Map<string, Map<string, Element>>

/** The last match is asc's own, since an `@external.js` body before it may hold any text. */
function replaceLast(code: string, from: string, to: string): string {
  const at = code.lastIndexOf(from)
  if (at < 0) throw new Error(`asc's bindings have no "${from}", which the test runner needs`)
  return code.slice(0, at) + to + code.slice(at + from.length)
}

/** The code of a function's `@external.js`. */
export const externalCode = (as: Asc, program: Program, element: AscFunction): string | undefined =>
  new as.JSBuilder(program, false).getExternalCode(element) ?? undefined

/**
 * The text of asc's `raw` bindings, as a plain function `instantiate(link, imports)`. In place of making an
 * instance, it calls `link` with the adapted imports. It takes the class `Internref` from the scope around it,
 * and leaves out the globals that need no adapter.
 */
export function buildImportGlue(as: Asc, program: Program, moduleImports: ModuleImports): string {
  const options = Object.assign(Object.create(program.options), { exportStart: null })
  const builder = new as.JSBuilder(Object.assign(Object.create(program), { moduleImports, options }), false)
  // The module's exports are the runner's own, and need no adapters.
  builder.walk = () => {}
  const code = builder
    .build()
    .replace('export async function instantiate(', 'function instantiate(')
    .replace('\n  class Internref extends Number {}', '')
    // asc 0.27 assigns its adapters to this object, which would call the setters of globals and replace them.
    .replace('Object.create(globalThis), imports.env', 'Object.create(null), imports.env')
  return replaceLast(code, 'await WebAssembly.instantiate(module, ', 'module(')
}
