import { existsSync } from 'node:fs'
import { globSync } from 'tinyglobby'
import type { Installation } from '../launch/find/locate.ts'

/** The same Chromium without the browser around it, which starts in half the time. */
export function findHeadlessShell(installation: Installation): Installation | undefined {
  const { build, executablePath } = installation
  if (build) {
    // Its folder and name differ between Playwright's versions.
    const [shell] = globSync('*/{chrome-headless-shell,headless_shell}', { cwd: build, absolute: true })
    return shell ? { ...installation, executablePath: shell } : undefined
  }
  // Debian's is a package of its own, which is always of the same version as `chromium`.
  const shell = `${executablePath}-headless-shell`
  return existsSync(shell) ? { ...installation, executablePath: shell, origin: shell } : undefined
}
