// On Linux, Chromium leaves it to its crash reporter to catch WASM that reads or writes out of bounds.
// The headless shell starts no crash reporter, so such a test would take the page down, with no message or line.
import { basename } from 'node:path'
import type { Installation } from '../find/locate.ts'

const DEBIANS_SHELL = 'chromium-headless-shell'

export function isHeadlessShell({ executablePath, build, channel }: Installation): boolean {
  return executablePath ? /headless[-_]shell$/.test(executablePath) : Boolean(build) && !channel
}

/** Only Debian's shell is known to come with the reporter's program. Any other checks each access, which is slower. */
export const checksBoundsInCode = (installation: Installation): boolean =>
  process.platform === 'linux' &&
  isHeadlessShell(installation) &&
  basename(installation.executablePath ?? '') !== DEBIANS_SHELL

/** The switches that make such an access a `RuntimeError` in any Chromium. */
export function boundsCheckArgs(installation: Installation): string[] {
  if (checksBoundsInCode(installation)) return ['--js-flags=--wasm-enforce-bounds-checks']
  return process.platform === 'linux' && isHeadlessShell(installation) ? ['--enable-crash-reporter'] : []
}
