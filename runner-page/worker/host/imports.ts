import { FatalError } from '../errors.ts'
import type { Execution } from '../execution.ts'
import { createConsole } from './console.ts'
import { createEnvironment, hostMath } from './environment.ts'
import { createLibraryImports } from './library.ts'
import { createUserImports } from './user-imports.ts'

const REMEDY = 'Return it from the module that the "imports" option names.'

/** The runner's own imports come first, then the user's, then the defaults for asc's standard bindings. */
export async function createImports(execution: Execution): Promise<WebAssembly.Imports> {
  const { abort, ...defaults } = createEnvironment(execution)
  const reserved: WebAssembly.Imports = {
    vitest: createLibraryImports(execution),
    env: { abort, memory: execution.heap.memory },
  }
  const users = await createUserImports(execution)
  const standard: WebAssembly.ModuleImports = { ...defaults, ...createConsole(execution) }

  const imports: WebAssembly.Imports = Object.create(null)
  for (const { module, name, kind } of execution.program.imports) {
    const fallback = module === 'env' ? (standard[name] ?? hostMath(name)) : undefined
    const found = reserved[module]?.[name] ?? users[module]?.[name] ?? fallback
    const missing = (verb: string): never => {
      throw new FatalError(
        `The import "${name}" of module "${module}" is ${verb}, but nobody provides it. ${REMEDY}`,
      )
    }
    ;(imports[module] ??= {})[name] =
      found ?? (kind === 'function' ? () => missing('called') : missing('needed'))
  }
  return imports
}
