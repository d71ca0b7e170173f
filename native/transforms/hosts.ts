import type { DeclaredElement, Element, Function as AscFunction, Program } from 'assemblyscript'
import type { Glue, GlueImport } from '../../protocol.ts'
import { type ModuleImports, buildImportGlue, externalCode } from '../asc/glue.ts'
import { type Asc, LIBRARY } from '../asc/index.ts'

/** What the runner provides in `env`, so that it follows `vi`, the seed and the running test. */
const STANDARD =
  /^(trace|seed|Date\.now|performance\.now|crypto\.getRandomValuesN|Math\.\w+|console\.(log|debug|info|warn|error|assert|time|timeLog|timeEnd))$/

/** asc's typings for its bindings begin in one of these ways, or give each export its path in a comment. */
export const isGeneratedTypings = (text: string): boolean =>
  /^(declare namespace __AdaptedExports \{|\/\*\* Exported (memory|table) \*\/|\/\*\*\s+(\* )?\S+\/\S+\s[^]*?export declare )/.test(
    text,
  )

/** asc pastes an import's name into its glue as code, where one such as `Canvas#draw` would break all the others. */
function isCallable(name: string): boolean {
  try {
    return Boolean(new Function(`return ${name}(), 0`))
  } catch {
    return false
  }
}

/**
 * What takes the place of two functions of `@assemblyscript/wasi-shim`. Its `abort` writes the message over
 * address 0 and exits, after which neither `toThrow` nor a report could tell what happened.
 */
const IN_PLACE_OF_SHIM = { abort: '~lib/builtins/abort', seed: `${LIBRARY}internal/wasi/seed` }

function replaceShimFunctions({ elementsByName }: Program): void {
  for (const [name, replacement] of Object.entries(IN_PLACE_OF_SHIM))
    if (elementsByName.get(name)?.name === `wasi_${name}`)
      elementsByName.set(name, elementsByName.get(replacement)!)
}

/** Prepares a test module for the hosts that real programs have: asc's bindings, and WASI. */
export class HostsTransform {
  glue: Glue | undefined
  private program!: Program
  private readonly as: Asc
  private readonly pathOf: (ascPath: string, text: string) => string

  /** `pathOf` says where a source is, relative to the root. */
  constructor(as: Asc, pathOf: (ascPath: string, text: string) => string) {
    this.as = as
    this.pathOf = pathOf
  }

  get readsFiles(): boolean {
    const names = (module: string): string[] => [...(this.program.moduleImports.get(module)?.keys() ?? [])]
    return (
      names('vitest').some((name) => name === 'readBytes' || name === 'readText') ||
      names('wasi_snapshot_preview1').some((name) => name.startsWith('path_') || name === 'fd_readdir')
    )
  }

  afterInitialize(program: Program): void {
    this.program = program
    replaceShimFunctions(program)
  }

  afterCompile(): void {
    const imports: GlueImport[] = []
    const adapted: ModuleImports = new Map()
    for (const [module, elements] of this.program.moduleImports) {
      for (const [name, element] of elements) {
        const isFunction = element.kind === this.as.ElementKind.Function
        const body = isFunction ? externalCode(this.as, this.program, element as AscFunction) : undefined
        if (this.isRunners(module, name, element, body)) continue
        const { source } = (element as DeclaredElement).declaration.range
        const isGenerated = isGeneratedTypings(source.text)
        // asc drops the `.d` from the name of a file of typings.
        const ascPath = isGenerated
          ? source.normalizedPath.replace(/(\.d)?\.ts$/, '.d.ts')
          : source.normalizedPath
        imports.push({ module, name, body, declaredIn: this.pathOf(ascPath, source.text), isGenerated })
        // asc converts no global, so the runner passes those on as they are.
        if (isFunction && (body !== undefined || isCallable(name)))
          adapted.set(module, (adapted.get(module) ?? new Map()).set(name, element))
      }
    }
    if (imports.length > 0) this.glue = { code: buildImportGlue(this.as, this.program, adapted), imports }
  }

  private isRunners(module: string, name: string, element: Element, body: string | undefined): boolean {
    if (module === 'vitest' || module === 'rtrace' || (module === 'env' && name === 'abort')) return true
    if (module !== 'env') return module === 'wasi_snapshot_preview1' && body === undefined
    if (!STANDARD.test(name)) return false
    if (/^~lib\/(builtins|bindings\/dom)\//.test(element.internalName)) return true
    // The runner's console takes text, but a program may declare one that takes a number or an array.
    const last = (element as AscFunction).signature?.parameterTypes.at(-1)
    const takesText = last?.getClass() === this.program.stringInstance
    return body === undefined && (takesText || !name.startsWith('console.'))
  }
}
