import type { Plugin } from 'vitest/config'
import { fatal, messageOf } from '../../shared/errors.ts'
import { attempt } from '../../shared/inputs.ts'
import { PACKAGE_NAME } from '../../shared/package.ts'
import { absolutePath, relativePath } from '../../shared/paths.ts'
import { readText } from '../../shared/read-text.ts'
import type { ShippedArtifact } from '../../shared/shipped-build.ts'
import type { Payload } from '../../shared/shipped.ts'
import type { Binding } from './binding.ts'
import { RUNTIME_FOLDER, failingModule, glueModule, initModule, setupModule, urlModule } from './modules.ts'
import { Resolver } from './resolve.ts'

type Serve = (binding: Binding, artifact: ShippedArtifact) => Payload

const SETUP_FILE = '__vitest_assemblyscript_setup__.js'
const ASSET_QUERIES = ['raw', 'url', 'inline', 'worker', 'sharedworker']

function splitQuery(id: string): [path: string, query: string] {
  const at = id.indexOf('?')
  return at < 0 ? [id, ''] : [id.slice(0, at), id.slice(at)]
}

/** The paths under which a Vite server with this root offers a file. */
const urlsOf = (root: string, file: string): string[] => [
  `/@fs/${file.replace(/^\//, '')}`,
  file,
  `/${relativePath(root, file)}`,
]

/** Gives the JavaScript tests of one Vite server fresh builds in place of generated files. */
export class StandIns {
  /** Like the generated files, it exists only in Vite. */
  readonly setupFile: string
  private readonly root: string
  private readonly serve: Serve
  private readonly byFile = new Map<string, Binding>()
  private readonly resolver = new Resolver()

  constructor(root: string, serve: Serve) {
    this.root = root
    this.serve = serve
    this.setupFile = absolutePath(root, SETUP_FILE)
    this.resolver.add(this.setupFile)
  }

  get bindings(): Binding[] {
    return [...new Set(this.byFile.values())]
  }

  /** A project's own binding for a file wins over the root's. */
  add(binding: Binding, isOwn: boolean): void {
    if (this.byFile.has(binding.glue) && !isOwn) return
    for (const file of [binding.glue, binding.wasm]) {
      this.byFile.set(file, binding)
      this.resolver.add(file)
    }
  }

  has(id: string): boolean {
    const [file] = splitQuery(id)
    return file === this.setupFile || this.byFile.has(file)
  }

  /** Whether a path in a stack, which in a browser is that of a URL, is glue or the code that the glue calls. */
  isOwnCode(path: string): boolean {
    const isIn = (folder: string): boolean => path.startsWith(`${folder.replace(/\/$/, '')}/`)
    return (
      urlsOf(this.root, RUNTIME_FOLDER).some(isIn) ||
      this.bindings.some(({ glue }) => urlsOf(this.root, glue).includes(path))
    )
  }

  plugin(): Plugin {
    const { resolver, root } = this
    return {
      name: `${PACKAGE_NAME}:bindings`,
      enforce: 'pre',
      resolveId(id, importer, options) {
        const [specifier, query] = splitQuery(id)
        // Vite 5 has no environments, and later versions leave the mode open in their conditions.
        const given = this.environment?.config.resolve.conditions ?? [options?.ssr ? 'node' : 'browser']
        const conditions = ['import', ...given.map((each) => each.replace('|production', ''))]
        const file = resolver.find(specifier, { file: importer && splitQuery(importer)[0], root, conditions })
        // The scan for dependencies reads files from disk, and passes over virtual ones.
        return file && `${(options as { scan?: boolean })?.scan ? '\0' : ''}${file}${query}`
      },
      load: async (id) =>
        this.has(id) ? { code: await this.load(...splitQuery(id)), map: { mappings: '' } } : null,
    }
  }

  private async load(file: string, query: string): Promise<string> {
    if (file === this.setupFile)
      return setupModule(this.bindings.map(({ wasm }) => ({ file: wasm, urls: urlsOf(this.root, wasm) })))

    const binding = this.byFile.get(file)!
    const build = await binding.build()
    const texts = (): string[] => binding.sourceFiles().map((each) => attempt(() => readText(each)) ?? '')
    if ('failure' in build) return failingModule(build.failure, texts())
    try {
      const asked = new URLSearchParams(query)
      const payload = this.serve(binding, build.artifact)
      if (file === binding.glue && !ASSET_QUERIES.some((each) => asked.has(each)))
        return glueModule(build.artifact.glue, payload)
      if (file === binding.wasm && asked.has('init')) return initModule(payload)
      if (file === binding.wasm && asked.has('url')) return urlModule(payload)
      throw new Error(
        `This import of ${file} cannot be given a fresh build. Import the bindings, or the .wasm file with ?init or ?url.`,
      )
    } catch (error) {
      return failingModule(fatal(messageOf(error)), texts())
    }
  }
}
