import { readFileSync } from 'node:fs'
import { basename, dirname, resolve } from 'node:path'
import { isGeneratedTypings } from '../../native/transforms/hosts.ts'
import type { Failure, Glue, GlueImport } from '../../protocol.ts'
import { type Inputs, attempt, currentHash } from '../shared/inputs.ts'
import { isInPackage, relativePath } from '../shared/paths.ts'

/** Where `asinit` has asc write the bindings. */
const DEFAULT_FOLDER = 'build'

interface Lookups {
  root: string
  target: string | undefined
  /** All that asc read, by path relative to the root. */
  texts: Map<string, string>
  inputs: Inputs
}

/** The `outFile`s of the asconfig and of those it extends, relative to the root. The chosen target's comes first. */
function outFiles({ root, texts, target = 'test' }: Lookups): string[] {
  return [...texts]
    .filter(([path]) => path.endsWith('.json') && !isInPackage(path))
    .flatMap(([path, text]) => {
      const { options, targets } = attempt(() => JSON.parse(text)) ?? {}
      return [targets?.[target], options, targets?.release, ...Object.values(targets ?? {})]
        .filter((each) => typeof each?.outFile === 'string')
        .map(({ outFile }) => relativePath(root, resolve(root, dirname(path), outFile)))
    })
}

/** A file that is looked for in vain is an input too, since it would change the build by appearing. */
function exists({ root, inputs }: Lookups, path: string): boolean {
  return (inputs[`file:${path}`] = currentHash(root, `file:${path}`)) !== null
}

function findFile(lookups: Lookups, { module, declaredIn }: GlueImport): string | undefined {
  const { root } = lookups
  const path = [...outFiles(lookups).map(dirname), dirname(declaredIn), '.', DEFAULT_FOLDER]
    .flatMap((folder) =>
      [module, module.replace(/\.(m?)js$/, '.$1ts')].map((name) => resolve(root, folder, name)),
    )
    .map((file) => relativePath(root, file))
    // A `.ts` file that asc compiled is AssemblyScript.
    .find((each) => !lookups.texts.has(each) && exists(lookups, each))
  return path && `./${path}`
}

function findPackage(lookups: Lookups, { module, declaredIn }: GlueImport): string | undefined {
  if (/^(node:|#)/.test(module)) return module
  // With no `@external`, asc names the module after the file, which means no package of that name.
  if (module === basename(declaredIn).replace(/(\.d)?\.ts$/, '')) return undefined
  const [name] = /^(@[^/]+\/)?[^/]*/.exec(module)!
  for (let folder = lookups.root; ; folder = dirname(folder)) {
    if (exists(lookups, relativePath(lookups.root, resolve(folder, 'node_modules', name, 'package.json'))))
      return module
    if (folder === dirname(folder)) return undefined
  }
}

/** For each module that the glue imports from and that exists, a package's name or `./` and a path from the root. */
export function findGlueModules(glue: Glue | undefined, lookups: Lookups): Record<string, string> {
  const found = new Map<string, string | undefined>()
  for (const entry of glue?.imports ?? []) {
    const { module, body } = entry
    if (module === 'env' || body !== undefined || found.get(module)) continue
    found.set(module, /^\.\.?\//.test(module) ? findFile(lookups, entry) : findPackage(lookups, entry))
  }
  return Object.fromEntries([...found].filter((pair): pair is [string, string] => pair[1] !== undefined))
}

/** asc does not find generated bindings that are not built yet, and cannot compile the typings of most others. */
export function explainBindingsImport(failure: Failure, lookups: Lookups): Failure {
  const generated = outFiles(lookups).map((file) => file.replace(/\.wasm$/, ''))
  const typingsOf = (base: string): string =>
    attempt(() => readFileSync(resolve(lookups.root, `${base}.d.ts`), 'utf8')) ?? ''
  // Typings are what asc tries last, when an import names no source.
  const found = Object.keys(lookups.inputs)
    .flatMap((input) => /^file:(.*?)(?:\.js|\.wasm)?\.d\.ts$/.exec(input)?.[1] ?? [])
    .find((base) => generated.includes(base) || isGeneratedTypings(typingsOf(base)))
  if (found === undefined) return failure
  const hint = `Hint: ${found}.js is generated bindings, which are for JavaScript. Import the AssemblyScript source that they are built from.`
  return { ...failure, message: `${failure.message}\n${hint}\n` }
}
