import { readFileSync, readdirSync, rmSync, statSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import { deserialize, serialize } from 'node:v8'
import { PACKAGE_NAME, packageFingerprint } from '../../shared/package.ts'
import { hash } from '../../shared/hash.ts'
import { writeAtomically } from '../../shared/write-atomically.ts'
import { attempt } from '../../shared/inputs.ts'

const CHECKSUM_LENGTH = 64
const MAX_BYTES = 256 * 2 ** 20

/** Disposable by design: whatever cannot be read or written is a miss, never an error. */
export class DiskCache<T> {
  private readonly folder: string
  private readonly version = packageFingerprint()
  private grew = false

  constructor(root: string, name: string) {
    this.folder = join(root, 'node_modules/.cache', PACKAGE_NAME, name)
  }

  read(key: unknown): T | null {
    return attempt(() => {
      const file = this.fileOf(key)
      const entry = readFileSync(file)
      const content = entry.subarray(CHECKSUM_LENGTH)
      if (entry.toString('latin1', 0, CHECKSUM_LENGTH) !== hash(content)) return null
      attempt(() => utimesSync(file, new Date(), new Date()))
      return deserialize(content)
    })
  }

  write(key: unknown, value: T): void {
    const content = serialize(value)
    attempt(() => writeAtomically(this.fileOf(key), Buffer.concat([Buffer.from(hash(content)), content])))
    this.grew = true
  }

  /** Drops the least recently used entries beyond the size limit. */
  prune(): void {
    if (!this.grew) return
    this.grew = false
    const entries = (attempt(() => readdirSync(this.folder)) ?? []).flatMap((name) => {
      const file = join(this.folder, name)
      const stats = attempt(() => statSync(file))
      return stats ? [{ file, size: stats.size, used: stats.mtimeMs }] : []
    })
    let total = 0
    for (const { file, size } of entries.toSorted((a, b) => b.used - a.used)) {
      if ((total += size) > MAX_BYTES) attempt(() => rmSync(file))
    }
  }

  private fileOf(key: unknown): string {
    return join(this.folder, hash(JSON.stringify([this.version, key])))
  }
}
