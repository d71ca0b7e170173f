import { dirname } from 'node:path'
import { globSync } from 'tinyglobby'
import type { Installation } from '../launch/find/locate.ts'

/** The executable of Playwright's headless shell, whose folder and name differ between its versions. */
export function findHeadlessShell({ marker }: Installation): string | undefined {
  if (!marker) return undefined
  return globSync('*/{chrome-headless-shell,headless_shell}', { cwd: dirname(marker), absolute: true })[0]
}
