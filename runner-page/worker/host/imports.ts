import { FatalError } from '../errors.ts'
import type { Program } from '../program.ts'
import { type ConsoleHost, createConsole } from './console.ts'
import { type EnvironmentHost, createEnvironment, hostMath } from './environment.ts'
import { type LibraryHost, createLibraryImports } from './library/index.ts'
import { type UserImportsHost, createUserImports } from './user-imports.ts'

const REMEDY = 'Return it from the module that the "imports" option names.'

/** Each group of imports declares what it needs of the running test, and sees no more than that. */
type ImportsHost = LibraryHost &
  EnvironmentHost &
  ConsoleHost &
  UserImportsHost & { readonly program: Pick<Program, 'imports'> }

/** The runner's own imports come first, then the user's, then the defaults for asc's standard bindings. */
export async function createImports(host: ImportsHost): Promise<WebAssembly.Imports> {
  const { abort, ...defaults } = createEnvironment(host)
  const reserved: WebAssembly.Imports = {
    vitest: createLibraryImports(host),
    env: { abort, memory: host.heap.memory },
  }
  const users = await createUserImports(host)
  const standard: WebAssembly.ModuleImports = { ...defaults, ...createConsole(host) }

  const imports: WebAssembly.Imports = Object.create(null)
  for (const { module, name, kind } of host.program.imports) {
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
