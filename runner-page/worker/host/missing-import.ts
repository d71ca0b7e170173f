import { FatalError } from '../errors.ts'

export const REMEDY = 'Return it from the module that the "imports" option names.'

export function missingImport(
  { module, name, kind }: WebAssembly.ModuleImportDescriptor,
  advice: string = REMEDY,
): FatalError {
  const verb = kind === 'function' ? 'called' : 'needed'
  return new FatalError(
    `The import "${name}" of module "${module}" is ${verb}, but nobody provides it. ${advice}`,
  )
}
