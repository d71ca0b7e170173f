import type { DiagnosticMessage } from 'assemblyscript/asc'
import type { Transform } from 'assemblyscript/transform'
import { LIBRARY } from '../../native/asc/index.ts'
import { reuseLibrary } from '../../native/asc/reuse-library.ts'
import type { BuildRequest, Failure } from '../../protocol.ts'
import type { Inputs } from '../shared/inputs.ts'
import { isShipped } from '../shared/shipped-build.ts'
import { adaptAsconfig } from './asconfig.ts'
import { compileFailure } from './diagnostics.ts'
import type { FileReader } from './file-reader.ts'
import { setLateTransforms } from './late-transform.ts'
import type { Toolchain } from './toolchain.ts'
import { watchTransforms } from './transform-watch.ts'
import { NO_ASCONFIG } from './virtual-files.ts'

/** What one kind of build asks of asc. */
export interface Job {
  /** Entries and flags. The base folder, the asconfig and its target are added from the request. */
  args: string[]
  /** Our transforms that run before the user's. */
  first: object[]
  /** Our transforms that run after the user's. */
  last: object[]
}

/** What asc would have written to disk, by name. */
export type Output = Map<string, string | Uint8Array>

/** One run of asc, with the user's asconfig and transforms. It writes nothing to disk. */
export class Compilation {
  private readonly request: BuildRequest
  private readonly toolchain: Toolchain
  private readonly files: FileReader
  private readonly target: string
  private readonly targets: string[] = []
  private parsing = false
  private stopWatching: (() => Inputs) | undefined

  constructor(request: BuildRequest, toolchain: Toolchain, files: FileReader) {
    this.request = request
    this.toolchain = toolchain
    this.files = files
    this.target = request.target ?? (isShipped(request) ? 'release' : 'test')
  }

  /** Errors in the sources are returned as a failure, and all others are thrown. */
  async run({ args, first, last }: Job): Promise<{ output: Output } | { failure: Failure }> {
    const { files, target } = this
    const { root, asconfig } = this.request
    const { asc, as } = this.toolchain
    const settings = [
      '--baseDir',
      root,
      '--config',
      asconfig || NO_ASCONFIG,
      '--target',
      target,
      '--noColors',
    ]
    const output: Output = new Map()
    const errors: DiagnosticMessage[] = []
    const stderr = asc.createMemoryStream()

    if (args.some((flag) => flag.startsWith('--transform'))) this.expectTransforms()
    const stopReusing = reuseLibrary(this.toolchain, (path, isStandard) => {
      this.parsing = true
      return !this.stopWatching && (isStandard || path.startsWith(LIBRARY))
    })
    setLateTransforms(last)
    try {
      const { error } = await asc.main([...args, ...settings], {
        stderr,
        readFile: (name, folder) => this.read(name, folder),
        listFiles: (name, folder) => files.list(name, folder),
        writeFile: (name, content) => void output.set(name, content),
        reportDiagnostic: (diagnostic) =>
          void (diagnostic.category === as.DiagnosticCategory.Error && errors.push(diagnostic)),
        transforms: first as Transform[],
      })
      this.checkSettings(stderr.toString())
      if (errors.length > 0) return { failure: compileFailure(stderr.toString(), errors, root, files.texts) }
      if (error) throw error
      return { output }
    } finally {
      stopReusing()
      Object.assign(files.inputs, { ...this.stopWatching?.(), ...files.inputs })
    }
  }

  /** asc reads its configuration, and what that extends, before it parses anything. */
  private read(name: string, folder: string): string | null {
    const text = this.files.read(name, folder)
    if (this.parsing || !name.endsWith('.json')) return text
    const config = adaptAsconfig(text ?? '{}', name, this.target, isShipped(this.request))
    this.targets.push(...config.targets)
    if (config.hasTransforms) this.expectTransforms()
    return config.text
  }

  private expectTransforms(): void {
    this.stopWatching ??= watchTransforms(this.request.root, this.toolchain.folder)
  }

  /** asc only warns of these, and would then build something else than was asked for. */
  private checkSettings(output: string): void {
    const { target, asconfig } = this.request
    const [, unknown] = /Unknown option '(.*)'/.exec(output) ?? []
    if (unknown)
      throw new Error(`asc has no flag ${unknown}. Correct compilerFlags; "npx asc --help" lists the flags`)
    if (target && !this.targets.includes(target)) {
      throw new Error(
        `${asconfig || 'asconfig.json'} has no target "${target}". Its targets: ${this.targets.join(', ') || 'none'}`,
      )
    }
  }
}
