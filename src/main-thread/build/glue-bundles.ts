import type * as Vite from 'vite'
import type { Artifact } from '../../shared/artifact.ts'
import type { Inputs } from '../../shared/inputs.ts'
import { absolutePath } from '../../shared/paths.ts'
import { ImportsBundle, loadVite } from './imports-bundle.ts'
import { findWayOut } from './outside-world.ts'

/** The JavaScript modules that a test file's glue imports from. */
export interface GlueBundle {
  /** Its default export maps the name of each module to a function that loads it. */
  code: string
  inputs: Inputs
  wayOut?(): string | undefined
}

/** Bundles what asc's glue imports. Test files that import from the same modules share a bundle. */
export class GlueBundles {
  private readonly root: string
  private readonly alias: Vite.AliasOptions | undefined
  private readonly bundles = new Map<string, ImportsBundle>()

  constructor(root: string, alias: Vite.AliasOptions | undefined) {
    this.root = root
    this.alias = alias
  }

  async get({ glueModules = {} }: Artifact): Promise<GlueBundle | undefined> {
    const loaders = Object.entries(glueModules).map(([name, from]) => {
      const specifier = from.startsWith('./') ? absolutePath(this.root, from) : from
      return `[${JSON.stringify(name)}, () => import(${JSON.stringify(specifier)})]`
    })
    if (loaders.length === 0) return undefined
    const source = `export default new Map([${loaders.toSorted().join(', ')}])`
    if (!this.bundles.has(source)) {
      const entry = { source, name: Object.keys(glueModules).join(', ') }
      this.bundles.set(source, new ImportsBundle(this.root, entry, this.alias))
    }
    const bundle = await this.bundles.get(source)!.get()
    // The imports module may stand in for these modules, so only a test that calls one of them fails.
    return 'error' in bundle
      ? { ...bundle, code: `throw new Error(${JSON.stringify(bundle.error)})` }
      : bundle
  }
}

/** Says how the JavaScript that the glue runs could reach what no cache follows. */
export async function findGlueWayOut(
  { info }: Artifact,
  bundle: GlueBundle | undefined,
): Promise<string | undefined> {
  const pieces = (info.glue?.imports ?? []).flatMap(({ module, name, body }) => {
    if (body !== undefined) return [`(() => {\n${body}\n});`]
    return module === 'env' ? [`(${name});`] : []
  })
  try {
    return (
      bundle?.wayOut?.() ?? (pieces.length > 0 ? findWayOut(await loadVite(), pieces.join('\n')) : undefined)
    )
  } catch {
    return 'has code that cannot be parsed'
  }
}
