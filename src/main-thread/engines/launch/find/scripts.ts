import { existsSync, readFileSync, statSync } from 'node:fs'

const MAX_SCRIPT_SIZE = 64 * 1024

/** The text of an executable that is a script, as many browsers' commands are. Empty for any other. */
export function scriptAt(path: string): string {
  if (statSync(path).size > MAX_SCRIPT_SIZE) return ''
  try {
    const text = readFileSync(path, 'utf8')
    return text.startsWith('#!') ? text : ''
  } catch {
    // A program may be executable and not readable.
    return ''
  }
}

/** Ubuntu's browser packages install only a script, which asks for a snap when that is absent. */
export function isStubOfMissingSnap(path: string): boolean {
  const [, snap] = /requires the (\S+) snap to be installed/.exec(scriptAt(path)) ?? []
  return snap !== undefined && !existsSync(`/snap/bin/${snap}`)
}
