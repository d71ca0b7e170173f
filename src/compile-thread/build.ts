import type { DiagnosticMessage } from 'assemblyscript/asc'
import type { Transform } from 'assemblyscript/transform'
import picomatch from 'picomatch'
import { createCoverage } from '../../native/coverage/index.ts'
import { LIBRARY } from '../../native/asc.ts'
import { TestTransform } from '../../native/transforms/index.ts'
import { reuseLibrary } from '../../native/transforms/reuse-library.ts'
import type { BuildRequest, Failure } from '../../protocol.ts'
import { fatal, messageOf } from '../shared/errors.ts'
import type { Artifact, Build } from '../shared/artifact.ts'
import type { Inputs } from '../shared/inputs.ts'
import { adaptAsconfig } from './asconfig.ts'
import { compileFailure } from './diagnostics.ts'
import { FileReader } from './file-reader.ts'
import { finish } from './finish.ts'
import { setLateTransforms } from './late-transform.ts'
import { SourceMapTap } from './source-map.ts'
import { type Toolchain, loadToolchain } from './toolchain.ts'
import { watchTransforms } from './transform-watch.ts'
import { GLOBALS_FILE, NO_ASCONFIG, RUNNER_ENTRY } from './virtual-files.ts'

const OUTPUT = 'module.wasm'

function argumentsFor({
  root,
  file,
  purpose,
  asconfig,
  target = 'test',
  flags,
  globals,
}: BuildRequest): string[] {
  return [
    [RUNNER_ENTRY, `./${file}`],
    purpose === 'bench' ? ['--optimizeLevel', '3'] : [],
    flags,
    globals === 'none' ? [] : ['--lib', GLOBALS_FILE],
    ['--baseDir', root, '--config', asconfig || NO_ASCONFIG, '--target', target, '--outFile', OUTPUT],
    ['--noColors', '--debug', '--importMemory', '--exportStart', '__vitest_start', '--sourceMap'],
  ].flat()
}

/** One run of asc. */
class Compilation {
  readonly files: FileReader
  private readonly request: BuildRequest
  private readonly toolchain: Toolchain
  private readonly targets: string[] = []
  private parsing = false
  private stopWatching: (() => Inputs) | undefined

  constructor(request: BuildRequest, toolchain: Toolchain) {
    this.request = request
    this.toolchain = toolchain
    this.files = new FileReader(request)
  }

  async run(): Promise<{ artifact: Artifact } | { failure: Failure }> {
    const { request, files } = this
    const { asc, as, binaryen, standardFiles } = this.toolchain
    const ours = new TestTransform(
      as,
      binaryen,
      request.purpose === 'inSourceTest' ? request.file : undefined,
    )
    const coverage = request.coverage && createCoverage(as, matcherOf(request.coverage))
    const map = new SourceMapTap()
    const output = new Map<string, string | Uint8Array>()
    const errors: DiagnosticMessage[] = []
    const stderr = asc.createMemoryStream()

    if (request.flags.some((flag) => flag.startsWith('--transform'))) this.expectTransforms()
    const stopReusing = reuseLibrary(as, (path) => {
      this.parsing = true
      return (
        !this.stopWatching &&
        (path.startsWith(LIBRARY) || standardFiles.has(path.slice('~lib/'.length, -'.ts'.length)))
      )
    })
    setLateTransforms(coverage ? [coverage.last, ours, map] : [ours, map])
    try {
      const { error } = await asc.main(argumentsFor(request), {
        stderr,
        readFile: (name, folder) => this.read(name, folder),
        listFiles: (name, folder) => files.list(name, folder),
        writeFile: (name, content) => void output.set(name, content),
        reportDiagnostic: (diagnostic) =>
          void (diagnostic.category === as.DiagnosticCategory.Error && errors.push(diagnostic)),
        transforms: (coverage ? [coverage.first] : []) as Transform[],
      })
      this.checkSettings(stderr.toString())
      if (errors.length > 0)
        return { failure: compileFailure(stderr.toString(), errors, request.root, files.texts) }
      if (error) throw error
    } finally {
      stopReusing()
      for (const name of Object.keys(asc.libraryFiles))
        if (!standardFiles.has(name)) delete asc.libraryFiles[name]
      Object.assign(files.inputs, { ...this.stopWatching?.(), ...files.inputs })
    }

    const compiled = {
      wasm: output.get(OUTPUT) as Uint8Array,
      mappings: map.mappings,
      sources: map.sources.map(({ path, text }) => files.identify(path, text)),
      reflection: ours.info,
    }
    return {
      artifact: { ...finish(compiled, request.purpose !== 'bench'), counters: coverage?.counterMap() },
    }
  }

  /** asc reads its configuration, and what that extends, before it parses anything. */
  private read(name: string, folder: string): string | null {
    const text = this.files.read(name, folder)
    if (this.parsing || !name.endsWith('.json')) return text
    const config = adaptAsconfig(text ?? '{}', name, this.request.target ?? 'test')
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

function matcherOf({ include, exclude }: NonNullable<BuildRequest['coverage']>): (path: string) => boolean {
  return picomatch(include, { ignore: exclude, dot: true })
}

export async function build(request: BuildRequest): Promise<Build> {
  const compilation = new Compilation(request, await loadToolchain(request.root))
  const { inputs } = compilation.files
  try {
    return { ...(await compilation.run()), inputs }
  } catch (error) {
    return { inputs, failure: fatal(`Cannot compile ${request.file}: ${messageOf(error)}`, 'CompileError') }
  }
}
