import { checkInternals } from './internals.ts'
import type { AscModules } from './types.ts'

/** Where the modules are in the package. Its `exports` would resolve to our copy, not the user's. */
export const ASC_FILES = {
  asc: 'dist/asc.js',
  as: 'dist/assemblyscript.js',
  binaryen: 'lib/binaryen.js',
} satisfies Record<keyof AscModules, string>

/** Loads and checks the `assemblyscript` package at a URL, which has no slash at its end. */
export async function loadAsc(packageUrl: string): Promise<AscModules> {
  // Early versions of 0.27 warn when another compiler has set up the globals that they share, which does no harm.
  const { warn } = console
  console.warn = (...args) => void (String(args[0]).startsWith('compiler mismatch') || warn(...args))
  const [asc, as, binaryen] = await Promise.all(
    Object.values(ASC_FILES).map((file) => import(`${packageUrl}/${file}`)),
  ).finally(() => (console.warn = warn))
  const modules = { asc, as, binaryen: binaryen.default }
  checkInternals(modules)
  return modules
}
