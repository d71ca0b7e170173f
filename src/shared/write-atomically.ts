import { randomUUID } from 'node:crypto'
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

/** In milliseconds, about two seconds in all. */
const PAUSES = [1, 2, 5, 10, 20, 50, 100, 200, 400, 400, 400, 400]
const REFUSALS = ['EPERM', 'EACCES', 'EBUSY']

/** Windows refuses a rename while a virus scanner, an indexer or a reader has either file open. */
export function patiently(rename: () => void, platform: NodeJS.Platform = process.platform): void {
  for (const pause of platform === 'win32' ? PAUSES : []) {
    try {
      return rename()
    } catch (error) {
      if (!REFUSALS.includes((error as NodeJS.ErrnoException).code!)) throw error
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause)
    }
  }
  rename()
}

/** Readers find the old content or the new, whenever the writer is interrupted. */
export function writeAtomically(file: string, content: string | Uint8Array): void {
  mkdirSync(dirname(file), { recursive: true })
  const temporary = join(dirname(file), `.${randomUUID()}.tmp`)
  try {
    writeFileSync(temporary, content)
    patiently(() => renameSync(temporary, file))
  } finally {
    rmSync(temporary, { force: true })
  }
}
