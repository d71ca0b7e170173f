import { existsSync, realpathSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import type { BuildRequest } from '../../../protocol.ts'
import type { Build } from '../../shared/artifact.ts'
import { fatal, messageOf } from '../../shared/errors.ts'
import { type Inputs, inputFiles } from '../../shared/inputs.ts'
import { absolutePath, isInPackage, relativePath, slash } from '../../shared/paths.ts'
import type { ShippedBuild, ShippedRequest } from '../../shared/shipped-build.ts'
import type { CoverageSink } from '../coverage/index.ts'
import type { BindingOptions } from '../options/options.ts'
import { findTarget } from './target.ts'

/** What the bindings of one use of the plugin have in common. */
export interface Workshop {
  root: string
  asconfig: string | false | undefined
  coverage: CoverageSink
  hasWebKit(): boolean
  compile(request: BuildRequest): Promise<Build>
}

/** The path without links, which is how Vite names modules. The file and its folders need not exist. */
export function realPathOf(path: string): string {
  if (existsSync(path) || dirname(path) === path) return slash(realpathSync(path))
  return slash(join(realPathOf(dirname(path)), basename(path)))
}

/** One entry of the `bindings` option. */
export class Binding {
  readonly glue: string
  readonly wasm: string
  readonly workshop: Workshop
  /** What the latest build looked at. */
  inputs: Inputs = {}
  private readonly key: string
  private readonly options: BindingOptions

  /** Throws if the option is wrong, since tests would otherwise run whatever is on disk. */
  constructor(key: string, options: string | BindingOptions, workshop: Workshop) {
    this.glue = realPathOf(resolve(workshop.root, key))
    this.wasm = this.glue.replace(/\.js$/, '.wasm')
    this.key = key
    this.options = typeof options === 'string' ? { entry: options } : options
    this.workshop = workshop
    this.request()
  }

  /** The current build. The compiler answers from memory while its inputs are unchanged. */
  async build(): Promise<ShippedBuild> {
    try {
      const build = (await this.workshop.compile(this.request())) as ShippedBuild
      this.inputs = build.inputs
      return build
    } catch (error) {
      return { inputs: this.inputs, failure: fatal(messageOf(error), 'CompileError') }
    }
  }

  /** The files outside packages that the latest build read, or looked for in vain. */
  sourceFiles(): string[] {
    const { root } = this.workshop
    const files = inputFiles(root, this.inputs, false).flatMap((file) =>
      existsSync(file) ? [file, realPathOf(file)] : file,
    )
    // A crash of the compiler leaves no inputs.
    return [...new Set([absolutePath(root, this.options.entry), ...files])].filter(
      (file) => !isInPackage(relativePath(root, file)),
    )
  }

  private request(): ShippedRequest {
    const { root, asconfig = 'asconfig.json', coverage, hasWebKit } = this.workshop
    const { target, compilerFlags: flags = [] } = this.options
    const entry = absolutePath(root, this.options.entry)
    const config = asconfig ? resolve(root, asconfig) : undefined
    const wasm = absolutePath(root, this.key.replace(/\.js$/, '.wasm'))
    try {
      if (!existsSync(entry) && !existsSync(`${entry}.ts`))
        throw new Error(`the entry ${entry} does not exist. Give its path from ${root}.`)
      return {
        root,
        file: relativePath(root, entry),
        purpose: 'test',
        asconfig: config ? relativePath(root, config) : false,
        target: findTarget({ root, asconfig: config, wasm, target, flags }),
        flags,
        globals: 'none',
        coverage: coverage.scope(),
        outFile: relativePath(root, wasm),
        tracksPositions: hasWebKit(),
      }
    } catch (error) {
      throw new Error(`options.bindings['${this.key}']: ${messageOf(error)}`, { cause: error })
    }
  }
}
