import { existsSync, readFileSync } from 'node:fs'
import { decodeText, detectEncoding, lineEndOf } from '../shared/read-text.ts'
import { writeAtomically } from '../shared/write-atomically.ts'
import { loadSnapshotEnvironment } from '../vitest-internals/worker/snapshots.ts'

/** An inline snapshot goes into a source file, which keeps its encoding, mark and line ends. */
function encodeLike(original: Buffer, text: string): Buffer {
  const encoding = detectEncoding(original)
  const before = new TextDecoder(encoding, { ignoreBOM: true }).decode(original)
  const after = (before.startsWith('\ufeff') ? '\ufeff' : '') + text.replace(/\r?\n/g, lineEndOf(before))
  const bytes = Buffer.from(after, encoding === 'utf-8' ? 'utf8' : 'utf16le')
  return encoding === 'utf-16be' ? bytes.swap16() : bytes
}

/** Vitest's own, but an interrupted write leaves the file as it was. */
class AtomicSnapshotEnvironment extends (await loadSnapshotEnvironment()) {
  async readSnapshotFile(file: string): Promise<string | null> {
    return existsSync(file) ? decodeText(readFileSync(file), file) : null
  }

  async saveSnapshotFile(file: string, text: string): Promise<void> {
    writeAtomically(file, existsSync(file) ? encodeLike(readFileSync(file), text) : text)
  }
}

export default new AtomicSnapshotEnvironment()
