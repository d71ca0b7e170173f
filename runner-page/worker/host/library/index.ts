import type { Operands } from '../../operands.ts'
import type { Heap } from '../../values/heap.ts'
import { type DataHost, createDataImports } from '../data/imports.ts'
import { type EnvironmentHost, createEnvironmentControls } from '../environment.ts'
import { type SpyImportsHost, createSpyImports } from '../spies.ts'
import { type AssertionImportsHost, createAssertionImports } from './assertions.ts'
import { type ContextHost, createContextImports } from './context.ts'
import { type DeclarationHost, createDeclarationImports } from './declarations.ts'
import { type InstrumentationHost, createInstrumentationImports } from './instrumentation.ts'

export type LibraryHost = AssertionImportsHost &
  ContextHost &
  DataHost &
  DeclarationHost &
  EnvironmentHost &
  InstrumentationHost &
  SpyImportsHost

/** Every import that takes values of any type gets them from earlier calls of `give`. */
const createOperandImports = (host: { heap: Heap; operands: Operands }): WebAssembly.ModuleImports => ({
  give: (boxId: number, slot: number): void => host.operands.give(host.heap, boxId, slot),
})

/** Each group is a file of its own, which declares what it needs of the running test. */
const GROUPS: ((host: LibraryHost) => WebAssembly.ModuleImports)[] = [
  createOperandImports,
  createAssertionImports,
  createContextImports,
  createDataImports,
  createDeclarationImports,
  createEnvironmentControls,
  createInstrumentationImports,
  createSpyImports,
]

/** The `vitest` module of imports, which `assembly/internal/vitest.ts` declares. */
export const createLibraryImports = (host: LibraryHost): WebAssembly.ModuleImports =>
  Object.assign({}, ...GROUPS.map((create) => create(host)))
