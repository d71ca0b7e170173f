import { type BigIntStats, readFileSync } from 'node:fs'

const LARGE = 2 ** 20
const BUDGET = 256 * 2 ** 20
/** File systems count time in steps, of up to 2 s. A file that is younger could change again and keep its times. */
const SETTLED_AFTER = 3000

/** The most recently used last. */
const kept = new Map<string, { stamp: string; bytes: Uint8Array }>()

/**
 * Reads a file, and keeps a large one for the next test file that asks. Those bytes are in shared memory, so that
 * the `node` engine's threads get them with no copy.
 */
export function readKeeping(file: string, stats: BigIntStats, now: number = Date.now()): Uint8Array {
  const stamp = [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join()
  let entry = kept.get(file)
  kept.delete(file)
  if (entry?.stamp !== stamp) {
    const read = readFileSync(file)
    if (read.length < LARGE || now - Number(stats.ctimeMs) < SETTLED_AFTER) return read
    entry = { stamp, bytes: new Uint8Array(new SharedArrayBuffer(read.length)) }
    entry.bytes.set(read)
  }
  kept.set(file, entry)

  let total = [...kept.values()].reduce((sum, { bytes }) => sum + bytes.length, 0)
  for (const [oldest, { bytes }] of kept) {
    if (total <= BUDGET) break
    kept.delete(oldest)
    total -= bytes.length
  }
  return entry.bytes
}
