import { readFileSync, readdirSync, realpathSync } from 'node:fs'
import { basename, resolve } from 'node:path'
import type { BuildRequest } from '../../protocol.ts'
import { isInPackage, relativePath, slash } from '../shared/paths.ts'
import type { CodeSource } from '../shared/artifact.ts'
import { type Inputs, attempt, currentHash, hashOrNull } from '../shared/inputs.ts'
import { type Outline, outlineOf } from '../shared/outline.ts'
import { decodeText, readText } from '../shared/read-text.ts'
import { readVirtualFile } from './virtual-files.ts'

/** asc's view of the disk, which notes all that it looks at. */
export class FileReader {
  readonly inputs: Inputs = {}
  /** By path relative to the root. */
  readonly texts = new Map<string, string>()
  private readonly request: BuildRequest

  constructor(request: BuildRequest) {
    this.request = request
  }

  read(name: string, folder: string): string | null {
    const virtual = readVirtualFile(slash(name), this.request.globals)
    if (virtual !== undefined) return virtual

    const file = resolve(folder, name)
    const path = relativePath(this.request.root, file)
    const bytes = attempt(() => readFileSync(file))
    this.inputs[`file:${path}`] = hashOrNull(bytes)
    if (!bytes) return null
    const text = decodeText(bytes, file)
    this.texts.set(path, text)
    return text
  }

  /** For a source that may not be compiled at all, so that most edits of it leave the build current. */
  outline(file: string): Outline | null {
    const outline = attempt(() => outlineOf(readText(file)))
    this.inputs[`outline:${relativePath(this.request.root, file)}`] = hashOrNull(
      outline && JSON.stringify(outline),
    )
    return outline
  }

  list(name: string, folder: string): string[] | null {
    const input = `folder:${relativePath(this.request.root, resolve(folder, name))}`
    this.inputs[input] = currentHash(this.request.root, input)
    return attempt(() => readdirSync(resolve(folder, name)).filter((file) => /(?<!\.d)\.ts$/.test(file)))
  }

  readonly isUsers = ({ normalizedPath, text }: { normalizedPath: string; text: string }): boolean =>
    this.identify(normalizedPath, text).isUsers

  /** asc renames a package's file to `~lib/...`. One that is linked from a workspace is still the user's. */
  identify(ascPath: string, text: string): CodeSource {
    if (this.texts.has(ascPath)) return { path: ascPath, isUsers: !isInPackage(ascPath) }
    const found = [...this.texts].find(
      ([path, known]) => known === text && basename(path) === basename(ascPath),
    )
    if (!found) return { path: ascPath, isUsers: false }
    const { root } = this.request
    const path = relativePath(root, realpathSync(resolve(root, found[0])))
    return { path, isUsers: !isInPackage(path) }
  }
}
