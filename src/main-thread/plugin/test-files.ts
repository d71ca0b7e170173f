import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import picomatch from 'picomatch'
import { escapePath, globSync } from 'tinyglobby'
import type { TestProject } from 'vitest/node'
import type { BuildRequest } from '../../../protocol.ts'
import type { Build } from '../../shared/artifact.ts'
import { Compiler } from '../build/compiler.ts'
import { ImportsBundle } from '../build/imports-bundle.ts'
import { attempt, inputFiles } from '../../shared/inputs.ts'
import { locateAsc } from '../../shared/locate-asc.ts'
import { readText } from '../../shared/read-text.ts'
import type { CoverageSink } from '../coverage/index.ts'
import { absolutePath, isInPackage, relativePath } from '../../shared/paths.ts'
import { BENCH_FILES, type ResolvedOptions } from './options.ts'
import { optionError } from './validate.ts'

const IN_SOURCE_TESTS = /^\s*if\s*\(\s*isDefined\s*\(\s*VITEST\s*\)/m

/** Knows which files are tests, how each is built, and what it is built from. */
export class TestFiles {
  readonly compiler: Compiler
  readonly imports: ImportsBundle | undefined
  isBenchmarking = false
  private readonly root: string
  private readonly options: ResolvedOptions
  private readonly coverage: CoverageSink
  private readonly matches: Record<'test' | 'bench' | 'source', (path: string) => boolean>
  private readonly inSource: Set<string>

  constructor(root: string, options: ResolvedOptions, coverage: CoverageSink) {
    this.root = root
    this.options = options
    this.coverage = coverage
    locateAsc(root)
    for (const name of ['asconfig', 'imports'] as const) {
      const file = options[name] && resolve(root, options[name])
      if (file && !existsSync(file)) throw optionError(`options.${name} names ${file}, which does not exist.`)
    }
    this.compiler = new Compiler(root, options.cache)
    this.imports = options.imports
      ? new ImportsBundle(root, resolve(root, options.imports), options.alias)
      : undefined

    const matcher = (globs: string[]): ((path: string) => boolean) =>
      picomatch(globs, { dot: true, ignore: options.exclude })
    this.matches = {
      test: matcher(options.include),
      bench: matcher(BENCH_FILES),
      source: matcher(options.sources),
    }
    const sources = globSync(options.sources, {
      cwd: root,
      dot: true,
      ignore: options.exclude,
      expandDirectories: false,
    })
    this.inSource = new Set(
      sources.map((path) => absolutePath(root, path)).filter((file) => this.holdsInSourceTests(file)),
    )
  }

  holdsInSourceTests(file: string): boolean {
    const path = relativePath(this.root, file)
    if (!this.matches.source(path) || this.matches.test(path) || this.matches.bench(path)) return false
    return IN_SOURCE_TESTS.test(attempt(() => readText(file)) ?? '')
  }

  /** Vitest's own `includeSource` looks for `import.meta.vitest`, so these are included by name. */
  addInSourceTests({ config }: TestProject, files: Iterable<string> = this.inSource): void {
    for (const file of files) {
      this.inSource.add(file)
      config.include = [...config.include, escapePath(relativePath(config.dir || config.root, file))]
    }
  }

  hasInSourceTests(file: string): boolean {
    return this.inSource.has(file)
  }

  isBench(file: string): boolean {
    return this.matches.bench(relativePath(this.root, file))
  }

  buildAhead(files: string[]): void {
    for (const file of new Set(files)) void this.compiler.build(this.requestFor(file))
    if (files.length > 0) void this.imports?.get()
  }

  build(file: string): Promise<Build> {
    const request = this.requestFor(file)
    const build = this.compiler.build(request)
    this.compiler.pool.hurry(request.file)
    return build
  }

  /** The files outside packages that a test file's result depends on. */
  async dependenciesOf(file: string): Promise<string[]> {
    const [build, imports] = await Promise.all([this.build(file), this.imports?.get()])
    const own =
      'artifact' in build
        ? build.artifact.code.sources
            .filter(({ isUsers }) => isUsers)
            .map(({ path }) => absolutePath(this.root, path))
        : []
    const files = new Set([...inputFiles(this.root, { ...build.inputs, ...imports?.inputs }, true), ...own])
    return [...files].filter((each) => each !== file && !isInPackage(relativePath(this.root, each)))
  }

  /** The test files whose latest build read a file, or looked for it in vain. */
  dependentsOf(file: string): string[] {
    const input = `file:${relativePath(this.root, file)}`
    const isImported = input in (this.imports?.latest?.inputs ?? {})
    return this.compiler
      .builds()
      .flatMap(([path, { inputs }]) => (isImported || input in inputs ? [absolutePath(this.root, path)] : []))
  }

  private requestFor(file: string): BuildRequest {
    const { root, options } = this
    const path = relativePath(root, file)
    const purpose = this.matches.bench(path) ? 'bench' : this.inSource.has(file) ? 'inSourceTest' : 'test'
    return {
      root,
      file: path,
      purpose,
      asconfig:
        options.asconfig === false
          ? false
          : relativePath(root, resolve(root, options.asconfig ?? 'asconfig.json')),
      target: options.target,
      flags: options.compilerFlags,
      globals: options.compat ?? (options.globals || purpose === 'inSourceTest' ? 'vitest' : 'none'),
      coverage: purpose === 'bench' ? undefined : this.coverage.scope(),
    }
  }
}
