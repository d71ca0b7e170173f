import { globSync } from 'tinyglobby'
import type { Installation } from '../launch/find/locate.ts'

/** The executable of Playwright's headless shell, whose folder and name differ between its versions. */
export function findHeadlessShell({ build }: Installation): string | undefined {
  if (!build) return undefined
  return globSync('*/{chrome-headless-shell,headless_shell}', { cwd: build, absolute: true })[0]
}
