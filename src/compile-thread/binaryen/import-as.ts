import { promises } from 'node:fs'
import Module from 'node:module'
import { Patches } from '../patches.ts'

type Load = (url: string, context: object, next: (url: string, context: object) => unknown) => unknown

/** From Node 22.15 on. */
const { registerHooks } = Module as { registerHooks?(hooks: { load: Load }): { deregister(): void } }

/**
 * Imports the module at `url` from this source in place of its file, for all who import it later. An older Node
 * would start a thread for a hook, but reads modules through `fs`. If it did not, it would load the file as it is.
 */
export async function importAs(url: string, source: string): Promise<void> {
  const patches = new Patches()
  const hooks = registerHooks?.({
    load: (asked, context, next) =>
      asked === url ? { format: 'module', source, shortCircuit: true } : next(asked, context),
  })
  if (!hooks)
    patches.wrap(promises, 'readFile', async (read, args) =>
      String(args[0]) === url ? source : read(...args),
    )
  try {
    await import(url)
  } finally {
    hooks?.deregister()
    patches.restore()
  }
}
