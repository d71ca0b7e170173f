import { resolve } from 'node:path'
import type { DiagnosticMessage } from 'assemblyscript/asc'
import type { Transform } from 'assemblyscript/transform'
import { LIBRARY } from '../../native/asc/index.ts'
import { forgetSkippedPasses } from '../../native/asc/optimizer.ts'
import { reuseLibrary } from '../../native/asc/reuse-library.ts'
import type { BuildRequest, Failure } from '../../protocol.ts'
import { isShipped } from '../shared/shipped-build.ts'
import { adaptAsconfig, takeFlag } from './asconfig.ts'
import { compileFailure } from './diagnostics.ts'
import type { FileReader } from './file-reader.ts'
import { Patches } from './patches.ts'
import type { Toolchain } from './toolchain.ts'
import { TransformCrash } from './user-transforms/crash.ts'
import type { UserTransforms } from './user-transforms/index.ts'
import { NO_ASCONFIG } from './virtual-files.ts'
import { enterFolder } from './working-folder.ts'

/** What one kind of build asks of asc. */
export interface Job {
  /** Entries and flags. The base folder, the asconfig and its target are added from the request. */
  args: string[]
  /** Our transforms that run before the user's. */
  first: object[]
  /** Our transforms that run after the user's. */
  last: object[]
  /** May change a source on its way to asc, in view of what the asconfig and the flags say. */
  amend?(name: string, text: string, settings: Settings): string
}

export interface Settings {
  targets: string[]
  /** The absolute paths of the asconfig's entries that are not compiled. */
  entries: string[]
  /** The values of `use`. */
  aliases: string[]
}

/** What asc would have written to disk, by name. */
export type Output = Map<string, string | Uint8Array>

/** One run of asc, with the user's asconfig and transforms. It writes nothing to disk. */
export class Compilation {
  private readonly request: BuildRequest
  private readonly toolchain: Toolchain
  private readonly files: FileReader
  private readonly target: string
  private readonly settings: Settings = { targets: [], entries: [], aliases: [] }
  private readonly patches = new Patches()
  /** asc looks at this list only once it has read the asconfig. */
  private readonly transforms: object[] = []
  private usersTransforms: UserTransforms | undefined
  private parsing = false

  constructor(request: BuildRequest, toolchain: Toolchain, files: FileReader) {
    this.request = request
    this.toolchain = toolchain
    this.files = files
    this.target = request.target ?? (isShipped(request) ? 'release' : 'test')
  }

  /** Errors in the user's sources and transforms are returned as a failure, and all others are thrown. */
  async run(job: Job): Promise<{ output: Output } | { failure: Failure }> {
    const stopReusing = reuseLibrary(this.toolchain, (path, isStandard) => {
      this.parsing = true
      return !this.usersTransforms && (isStandard || path.startsWith(LIBRARY))
    })
    try {
      enterFolder(this.patches, this.request.root)
      return await this.runAsc(job)
    } catch (error) {
      if (error instanceof TransformCrash) return { failure: error.asFailureOf(this.request.file) }
      throw error
    } finally {
      Object.assign(this.files.inputs, { ...this.usersTransforms?.close(), ...this.files.inputs })
      this.patches.restore()
      stopReusing()
      forgetSkippedPasses(this.toolchain.binaryen)
    }
  }

  private async runAsc(job: Job): Promise<{ output: Output } | { failure: Failure }> {
    const { files, target } = this
    const { root, asconfig } = this.request
    const { asc, as } = this.toolchain
    const { values: transforms, rest: args } = takeFlag(job.args, ['--transform'])
    args.push('--baseDir', '.', '--config', asconfig || NO_ASCONFIG, '--target', target, '--noColors')
    this.settings.aliases.push(...takeFlag(args, ['--use', '-u']).values)
    this.transforms.push(...job.first, ...job.last)
    await this.addTransforms(transforms, root, job)

    const output: Output = new Map()
    const errors: DiagnosticMessage[] = []
    const stderr = asc.createMemoryStream()
    const { error } = await asc.main(args, {
      stderr,
      readFile: (name, folder) => this.read(name, folder, job),
      listFiles: (name, folder) => this.unwatched(() => files.list(name, folder)),
      writeFile: (name, content) => void output.set(name, content),
      reportDiagnostic: (diagnostic) =>
        void (diagnostic.category === as.DiagnosticCategory.Error && errors.push(diagnostic)),
      transforms: this.transforms as Transform[],
    })
    this.checkSettings(stderr.toString())
    if (errors.length > 0) return { failure: compileFailure(stderr.toString(), errors, root, files.texts) }
    if (error) throw error
    return { output }
  }

  /** asc reads its configuration, and what that extends, before it parses anything. */
  private async read(name: string, folder: string, job: Job): Promise<string | null> {
    const { settings } = this
    const text = this.unwatched(() => this.files.read(name, folder))
    if (this.parsing || !name.endsWith('.json'))
      return text && this.unwatched(() => job.amend?.(name, text, settings) ?? text)

    const config = adaptAsconfig(text ?? '{}', name, this.target, isShipped(this.request))
    settings.targets.push(...config.targets)
    settings.entries.push(...config.entries.map((entry) => resolve(this.request.root, folder, entry)))
    settings.aliases.push(...config.aliases)
    await this.addTransforms(config.transforms, resolve(this.request.root, folder), job)
    return config.text
  }

  private async addTransforms(specifiers: string[], folder: string, { args, last }: Job): Promise<void> {
    if (specifiers.length === 0) return
    if (!this.usersTransforms) {
      const { UserTransforms } = await import('./user-transforms/index.ts')
      const shown = [...args, '--target', this.target]
      this.usersTransforms = new UserTransforms(this.request.root, this.toolchain, shown, this.patches)
    }
    for (const specifier of specifiers) {
      const loaded = await this.usersTransforms.load(specifier, folder)
      if (loaded) this.transforms.splice(this.transforms.length - last.length, 0, loaded)
    }
  }

  /** Our own look at the disk is no part of what the transforms depend on. */
  private unwatched<T>(work: () => T): T {
    return this.usersTransforms ? this.usersTransforms.ignore(work) : work()
  }

  /** asc only warns of these, and would then build something else than was asked for. */
  private checkSettings(output: string): void {
    const { target, asconfig } = this.request
    const { targets } = this.settings
    const [, unknown] = /Unknown option '(.*)'/.exec(output) ?? []
    if (unknown)
      throw new Error(`asc has no flag ${unknown}. Correct compilerFlags; "npx asc --help" lists the flags`)
    if (target && !targets.includes(target)) {
      throw new Error(
        `${asconfig || 'asconfig.json'} has no target "${target}". Its targets: ${targets.join(', ') || 'none'}`,
      )
    }
  }
}
