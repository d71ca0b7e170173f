import type { Program } from '../program.ts'
import { type ConsoleHost, createConsole } from './console.ts'
import { type EnvironmentHost, createEnvironment, hostMath } from './environment.ts'
import {
  type HostsHost,
  WASI_MODULE,
  createGlueImports,
  createSeedChoice,
  createWasiImports,
} from './hosts.ts'
import { type LibraryHost, createLibraryImports } from './library/index.ts'
import { REMEDY, missingImport } from './missing-import.ts'
import { type UserImportsHost, createUserImports } from './user-imports.ts'

type Descriptor = WebAssembly.ModuleImportDescriptor

/** Each group of imports declares what it needs of the running test, and sees no more than that. */
type ImportsHost = LibraryHost &
  EnvironmentHost &
  ConsoleHost &
  HostsHost &
  UserImportsHost & { readonly program: Pick<Program, 'imports'> }

/** A function fails only the tests that call it. Without any other kind of import, no instance can be made. */
function standIn(descriptor: Descriptor, { settings }: ImportsHost): Function {
  const isWasiOff = descriptor.module === WASI_MODULE && settings.wasi === false
  const fail = (): never => {
    throw missingImport(
      descriptor,
      isWasiOff ? `${REMEDY} Or take "wasi: false" out of the options.` : REMEDY,
    )
  }
  return descriptor.kind === 'function' ? fail : fail()
}

/** The runner's own imports come first, then the user's, then asc's glue, and last WASI and the standard ones. */
export async function createImports(host: ImportsHost): Promise<WebAssembly.Imports> {
  const { imports: descriptors, hosts } = host.program
  const { abort, ...defaults } = createEnvironment(host)
  const users = await createUserImports(host)
  const reserved: WebAssembly.Imports = {
    vitest: Object.assign(createLibraryImports(host), createSeedChoice(host, users)),
    env: { abort, memory: host.heap.memory },
  }
  const standard: WebAssembly.ModuleImports = { ...defaults, ...createConsole(host) }
  const given = ({ module, name }: Descriptor): WebAssembly.ImportValue | undefined =>
    reserved[module]?.[name] ?? users[module]?.[name]
  const glue =
    hosts.glue &&
    (await createGlueImports(
      host,
      descriptors.filter((each) => given(each) === undefined),
    ))
  const fallbacks: WebAssembly.Imports = {
    env: standard,
    [WASI_MODULE]: hosts.Process ? createWasiImports(host, standard) : {},
  }

  const imports: WebAssembly.Imports = Object.create(null)
  for (const descriptor of descriptors) {
    const { module, name } = descriptor
    const fallback = fallbacks[module]?.[name] ?? (module === 'env' ? hostMath(name) : undefined)
    ;(imports[module] ??= {})[name] =
      given(descriptor) ?? glue?.[module]?.[name] ?? fallback ?? standIn(descriptor, host)
  }
  return imports
}
