// Every use of something that asc does not offer to transforms goes through this folder.
// It imports only asc's types, since the compiler itself is loaded from the user's project.
import type { Element } from 'assemblyscript'

export { STOPPING_CODE, beforeCompile, hookCompiler, hookMethod, hookModule, hookResolver } from './hooks.ts'
export { createPass } from './pass.ts'
export type { Asc, AscModules, Binaryen } from './types.ts'

/** asc's name for the folder of the test library. */
export const LIBRARY = '~lib/vitest-browser-assemblyscript/assembly/'

export const isInternal = (element: Element): boolean => element.internalName.startsWith(LIBRARY)
