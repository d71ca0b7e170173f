import { readdirSync, realpathSync, statSync } from 'node:fs'
import { posix, resolve } from 'node:path'
import { escapePath } from 'tinyglobby'
import type { DataQuestion, FolderEntry } from '../../../protocol.ts'
import { messageOf } from '../../shared/errors.ts'
import { hash } from '../../shared/hash.ts'
import { attempt } from '../../shared/inputs.ts'
import { relativePath } from '../../shared/paths.ts'
import { FilePatterns } from './file-patterns.ts'
import { readKeeping } from './large-files.ts'

/** The largest object that AssemblyScript can allocate is a little under 1 GiB. */
const MAX_SIZE = 1000 * 2 ** 20

/** A question, with its path relative to the root. */
export type Lookup = `${DataQuestion['kind']}:${string}`
export type Found = { bytes: Uint8Array } | { entries: FolderEntry[] } | { fault: string }

/** All that a test file looked up, with a hash of what it found. Not finding a file is a finding too. */
export type Reads = Record<Lookup, string>

export const pathOf = (lookup: Lookup): string => lookup.slice(lookup.indexOf(':') + 1)

const hashes = new WeakMap<Uint8Array, string>()

export function hashOf(found: Found): string {
  if (!('bytes' in found)) return hash(JSON.stringify(found))
  if (!hashes.has(found.bytes)) hashes.set(found.bytes, hash(found.bytes))
  return hashes.get(found.bytes)!
}

/** The part of the disk that the `files` option opens to a project's tests. */
export class DataFiles {
  readonly root: string
  private readonly realRoot: string
  private readonly option: string[]
  private readonly patterns: FilePatterns

  constructor(root: string, option: string[]) {
    this.root = root
    this.realRoot = realpathSync.native(root)
    this.option = option
    this.patterns = new FilePatterns(root, option)
  }

  find(lookup: Lookup): Found {
    const path = pathOf(lookup)
    return lookup.startsWith('list:') ? { entries: [...this.entriesOf(path, [])] } : this.read(path)
  }

  /** Asks everything again, so a changed link or `files` option counts as much as a changed file. */
  areCurrent(reads: Reads): boolean {
    return Object.entries(reads).every(([lookup, known]) => hashOf(this.find(lookup as Lookup)) === known)
  }

  allows(path: string): boolean {
    return this.patterns.allows(path)
  }

  fileOf(lookup: Lookup): string {
    return resolve(this.root, pathOf(lookup))
  }

  /** With all links followed, and still relative to the root. */
  realPathOf(path: string): string | null {
    return attempt(() => relativePath(this.realRoot, realpathSync.native(resolve(this.root, path))))
  }

  private read(path: string): Found {
    // The name is judged first, so the answer does not tell whether a file outside exists.
    if (!this.patterns.allows(path)) return { fault: this.refusal(`${path || 'the root'} is`, path) }
    const real = this.realPathOf(path)
    if (real === null)
      return {
        fault: `${path} does not exist. Create it, or correct the path, which is relative to the test file.`,
      }
    if (!this.patterns.allows(real))
      return { fault: this.refusal(`${path} links to ${real}, which is`, real) }
    try {
      const file = resolve(this.realRoot, real)
      const stats = statSync(file, { bigint: true })
      if (!stats.isFile()) return { fault: `${path} is not a file. Name one of the files in it.` }
      if (stats.size > MAX_SIZE)
        return { fault: `${path} is larger than 1000 MiB. Split it into several files.` }
      return { bytes: readKeeping(file, stats) }
    } catch (error) {
      return { fault: `${path} is not readable: ${messageOf(error)}` }
    }
  }

  private refusal(subject: string, path: string): string {
    const pattern = path.replace(/[^/]+/g, (step) => (step === '..' ? step : escapePath(step)))
    return (
      `${subject} outside the "files" option, ${JSON.stringify(this.option)}. ` +
      `Move it to where that matches, or add ${JSON.stringify(pattern)} to the option.`
    )
  }

  /** The allowed files, and the folders that lead to some. `above` are the real folders on the way here. */
  private *entriesOf(folder: string, above: string[]): Generator<FolderEntry> {
    const realFolder = this.realPathOf(folder)
    if (realFolder === null || above.includes(realFolder)) return
    const found = attempt(() => readdirSync(resolve(this.root, folder), { withFileTypes: true })) ?? []
    for (const entry of found.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = posix.join(folder, entry.name)
      const real = entry.isSymbolicLink() ? this.realPathOf(path) : posix.join(realFolder, entry.name)
      if (real === null || entry.name === '.git') continue
      const kind = entry.isSymbolicLink() ? attempt(() => statSync(resolve(this.root, path))) : entry
      const isAllowed = this.patterns.allows(path) && this.patterns.allows(real)
      if (kind?.isFile() && isAllowed) yield [entry.name, 'file']

      // A link to a folder above itself would make the tree endless.
      if (!kind?.isDirectory() || `${realFolder}/`.startsWith(`${real}/`)) continue
      const mayLead = this.patterns.mayAllowIn(path) && this.patterns.mayAllowIn(real)
      if (isAllowed || (mayLead && !this.entriesOf(path, [...above, realFolder]).next().done))
        yield [entry.name, 'folder']
    }
  }
}
