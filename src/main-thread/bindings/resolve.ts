// Vite's resolver only finds files that exist. This finds where an import would lead if the generated ones did.
import { existsSync, readFileSync } from 'node:fs'
import { basename, dirname, isAbsolute, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import * as exportsMap from 'resolve.exports'
import { attempt } from '../../shared/inputs.ts'
import { slash } from '../../shared/paths.ts'
import { realPathOf } from './binding.ts'

export interface Importer {
  file: string | undefined
  /** The root of its Vite server. */
  root: string
  conditions: string[]
}

interface Package {
  folder: string
  manifest: exportsMap.Package
}

const ancestorsOf = (path: string): string[] =>
  dirname(path) === path ? [] : [dirname(path), ...ancestorsOf(dirname(path))]

function packageAt(folder: string): Package | undefined {
  const manifest = attempt(() => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')))
  return manifest ? { folder, manifest } : undefined
}

function packageOf(file: string): Package | undefined {
  const folder = ancestorsOf(file).find((each) => existsSync(join(each, 'package.json')))
  return folder ? packageAt(folder) : undefined
}

/** As Node looks for it: the importer's own package, and then each `node_modules` above. */
function findPackage(name: string, importer: string): Package | undefined {
  const own = packageOf(importer)
  if (own?.manifest.name === name && own.manifest.exports) return own
  const folder = ancestorsOf(importer)
    .map((each) => join(each, 'node_modules', name))
    .find(existsSync)
  return folder ? packageAt(realPathOf(folder)) : undefined
}

/** `subpath` is `.`, `./name` or `#name`. */
function fileIn({ folder, manifest }: Package, subpath: string, conditions: string[]): string | undefined {
  const isMapped = subpath.startsWith('#') || manifest.exports
  const target = isMapped
    ? attempt(() => exportsMap.resolve(manifest, subpath, { conditions, unsafe: true })?.[0])
    : subpath === '.'
      ? (manifest.module ?? manifest.main ?? '.')
      : subpath
  return target ? resolve(folder, target) : undefined
}

/** Finds the generated files of one Vite server. It looks at the disk only for imports that may mean one. */
export class Resolver {
  private readonly files = new Set<string>()
  private readonly names = new Set<string>()
  private readonly packageNames = new Set<string>()
  private readonly folders = new Set<string>()

  add(file: string): void {
    this.files.add(file)
    this.names.add(basename(file))
    for (const folder of ancestorsOf(file)) {
      this.folders.add(slash(folder))
      this.packageNames.add(packageAt(folder)?.manifest.name ?? '')
    }
  }

  /** `specifier` has no query. */
  find(specifier: string, importer: Importer): string | undefined {
    return this.pathsOf(specifier, importer)
      .flatMap((path) => [path, `${path}.js`, ...this.entriesOf(path, importer)])
      .filter((path) => this.names.has(basename(path)))
      .map(realPathOf)
      .find((path) => this.files.has(path))
  }

  private pathsOf(specifier: string, { file, root, conditions }: Importer): string[] {
    const from = file && isAbsolute(file) ? file : join(root, 'index.js')
    if (specifier.startsWith('file:')) return [attempt(() => fileURLToPath(specifier)) ?? ''].filter(Boolean)
    if (specifier.startsWith('/@fs/')) return [resolve(specifier.replace(/^\/@fs(\/(?=\w:))?/, ''))]
    if (/^\.\.?(\/|$)/.test(specifier)) return [resolve(dirname(from), specifier)]
    if (isAbsolute(specifier)) return [resolve(specifier), join(root, specifier)]

    const [, name = '', rest] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier) ?? []
    const isPrivate = specifier.startsWith('#')
    const owner = isPrivate ? packageOf(from) : this.packageNames.has(name) && findPackage(name, from)
    const path = owner && fileIn(owner, isPrivate ? specifier : `.${rest}`, conditions)
    return path ? [path] : []
  }

  /** What an import of a folder may mean. */
  private entriesOf(folder: string, { conditions }: Importer): string[] {
    if (!this.folders.has(slash(folder)) || existsSync(`${folder}.js`) || existsSync(`${folder}.ts`))
      return []
    const owner = packageAt(folder)
    const main = owner && fileIn(owner, '.', conditions)
    return main && main !== folder ? [main, `${main}.js`] : [join(folder, 'index.js')]
  }
}
