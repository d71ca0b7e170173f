import { createRequire } from 'node:module'
import { isAbsolute } from 'node:path'
import { pathToFileURL } from 'node:url'
import { stripVTControlCharacters } from 'node:util'
import type * as Vite from 'vite'
import { timed } from '../../shared/debug.ts'
import { messageOf } from '../../shared/errors.ts'
import { absolutePath, relativePath, slash } from '../../shared/paths.ts'
import { type Inputs, areCurrent, currentHash } from '../../shared/inputs.ts'
import { findWayOut } from './outside-world.ts'

interface Bundled {
  code: string
  /** How the code could reach what no cache follows. It is parsed only when this is asked. */
  wayOut(): string | undefined
}

export type Bundle = { inputs: Inputs } & (Bundled | { error: string })

/** The Vite that Vitest runs on. */
export function loadVite(): Promise<typeof Vite> {
  const vitest = createRequire(import.meta.url).resolve('vitest/package.json')
  return import(pathToFileURL(createRequire(vitest).resolve('vite')).href)
}

/** The path of the user's `imports` module, or the text of a module that is on no disk, with a name for messages. */
type Entry = string | { source: string; name: string }

/** A module with all that it imports, as one file for every engine. */
export class ImportsBundle {
  latest: Bundle | undefined
  private building: Promise<Bundle> | undefined
  private readonly root: string
  private readonly entry: Entry
  private readonly alias: Vite.AliasOptions | undefined

  constructor(root: string, entry: Entry, alias: Vite.AliasOptions | undefined) {
    this.root = root
    this.entry = entry
    this.alias = alias
  }

  async get(): Promise<Bundle> {
    if (this.latest && 'code' in this.latest && areCurrent(this.root, this.latest.inputs)) return this.latest
    this.building ??= timed('bundling the imports module', this.build()).finally(
      () => (this.building = undefined),
    )
    return (this.latest = await this.building)
  }

  private async build(): Promise<Bundle> {
    const inputs: Inputs = {}
    const { entry } = this
    const source = typeof entry === 'string' ? undefined : entry.source
    const file = typeof entry === 'string' ? entry : absolutePath(this.root, '__vitest_entry.js')
    const resolveId = (id: string): string | undefined => (source && slash(id) === file ? file : undefined)
    const note = (id: string): string | undefined => {
      if (source && id === file) return source
      const input = `file:${relativePath(this.root, id.replace(/\?[^/]*$/, ''))}`
      if (isAbsolute(id)) inputs[input] = currentHash(this.root, input)
    }
    try {
      const vite = await loadVite()
      const built = await vite.build({
        configFile: false,
        root: this.root,
        logLevel: 'silent',
        publicDir: false,
        resolve: { alias: this.alias },
        define: { 'process.env.NODE_ENV': '"test"' },
        plugins: [{ name: 'note-inputs', enforce: 'pre', resolveId, load: note }],
        build: {
          write: false,
          minify: false,
          target: 'es2022',
          sourcemap: 'inline',
          lib: { entry: file, formats: ['es'], fileName: 'imports' },
          rollupOptions: {
            external: [/^node:/],
            output: 'rolldownVersion' in vite ? { codeSplitting: false } : { inlineDynamicImports: true },
          },
        },
      })
      const [{ output }] = [built].flat() as Vite.Rollup.RollupOutput[]
      const [{ code }] = output
      let searched: { found?: string } | undefined
      return { inputs, code, wayOut: () => (searched ??= { found: findWayOut(vite, code) }).found }
    } catch (error) {
      const name =
        typeof entry === 'string' ? `the imports module ${relativePath(this.root, entry)}` : entry.name
      return {
        inputs,
        error: `Cannot bundle ${name}: ${stripVTControlCharacters(messageOf(error))}`,
      }
    }
  }
}
