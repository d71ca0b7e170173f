import type { GlueImport } from '../../../../protocol.ts'
import { messageOf } from '../../errors.ts'
import { REMEDY } from '../missing-import.ts'

export const PAGE_ADVICE =
  'AssemblyScript tests run in a worker, which has no DOM. Test code that needs a page from JavaScript, ' +
  'in Vitest\'s browser mode, with the "bindings" option.'

const OR_PROVIDE = 'or return it from the module that the "imports" option names.'

/** A JavaScript module that the glue imports from, or why it is not there. */
export type Loaded = { exports: object } | { error: unknown }

/** Why an import has no value, and what to do. `loaded` is undefined if no file has the module's name. */
export function adviceFor(
  { module, name, declaredIn, isGenerated }: GlueImport,
  loaded: Loaded | undefined,
): string {
  if (isGenerated)
    return `${declaredIn} is generated bindings, which are for JavaScript. Import the AssemblyScript source that they were built from.`
  if (module === 'env') {
    const [first] = name.split('.')
    return `${REMEDY} There is no global "${first in globalThis ? name : first}" here. ${PAGE_ADVICE}`
  }
  if (!loaded) {
    return /^\.\.?\//.test(module)
      ? `No such file is beside the asconfig's outFile, beside ${declaredIn} or in the root. Correct the path, ${OR_PROVIDE}`
      : REMEDY
  }
  if ('exports' in loaded) return `That module does not export it. Export it, ${OR_PROVIDE}`
  const advice = lacksGlobal(loaded.error) ? PAGE_ADVICE : REMEDY
  return `Its JavaScript failed to load: ${messageOf(loaded.error)}\n${advice}`
}

/** Whether JavaScript threw because a global is not there, which says nothing about the code under test. */
export function lacksGlobal(error: unknown, body = ''): boolean {
  if (error instanceof ReferenceError) return /is not defined|Can't find variable/.test(error.message)
  const reached = [...body.matchAll(/\b(?:globalThis|self)\.(\w+)\s*[.[(]/g)]
  return error instanceof TypeError && reached.some(([, name]) => !(name in globalThis))
}
