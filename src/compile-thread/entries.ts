import { dirname, join, posix, resolve } from 'node:path'
import type { Outline } from '../shared/outline.ts'
import { relativePath } from '../shared/paths.ts'
import type { Settings } from './compilation.ts'
import { RUNNER_ENTRY } from './virtual-files.ts'

type ReadOutline = (file: string) => Outline | null

/** A source, as an absolute path with no extension, and as asc names it. */
interface Source {
  path: string
  name: string
}

function candidatesFor(specifier: string, importer: Source): Source[] {
  if (specifier.startsWith('.')) {
    return [
      {
        path: resolve(dirname(importer.path), specifier),
        name: posix.join(posix.dirname(importer.name), specifier),
      },
    ]
  }
  const candidates: Source[] = []
  for (let folder = importer.path; folder !== (folder = dirname(folder));)
    candidates.push({ path: join(folder, 'node_modules', specifier), name: `~lib/${specifier}` })
  return candidates
}

/**
 * Among the asconfig's entries and all that they import, the files that act on code which does not import them:
 * those that declare a `@global`, and those that `use` points into. Returns asc's names for them, in the order in
 * which the shipped program starts them.
 */
function findImplicitFiles(
  root: string,
  entries: string[],
  aliases: string[],
  readOutline: ReadOutline,
): string[] {
  const targets = aliases.map((alias) => posix.dirname(alias.slice(alias.indexOf('=') + 1).trim()))
  const seen = new Set<string>()
  const found: string[] = []

  /** Returns whether the source exists. */
  function visit(source: Source): boolean {
    return ['', '/index'].some((ending) => {
      const file = { path: source.path + ending, name: posix.normalize(source.name + ending) }
      if (seen.has(file.name)) return true
      const outline = readOutline(`${file.path}.ts`)
      if (!outline) return false
      seen.add(file.name)
      for (const specifier of outline.imports) candidatesFor(specifier, file).some((each) => visit(each))
      if (outline.declaresGlobals || targets.includes(file.name)) found.push(file.name)
      return true
    })
  }

  for (const entry of entries) {
    const path = entry.replace(/\.ts$/, '')
    visit({ path, name: relativePath(root, path) })
  }
  return found
}

/**
 * Brings the implicit files into a test's build, as imports of the runner's entry. The entries themselves stay out,
 * since asc would compile all that they export and run their top-level code.
 */
export class ImplicitFiles {
  names: string[] = []
  private readonly root: string
  private readonly readOutline: ReadOutline

  constructor(root: string, readOutline: ReadOutline) {
    this.root = root
    this.readOutline = readOutline
  }

  readonly amend = (name: string, text: string, { entries, aliases }: Settings): string => {
    if (name !== RUNNER_ENTRY) return text
    this.names = findImplicitFiles(this.root, entries, aliases, this.readOutline)
    const toRoot = '../'.repeat(RUNNER_ENTRY.split('/').length - 1)
    return [text, ...this.names.map((each) => `import ${JSON.stringify(toRoot + each)}`)].join('\n')
  }
}
