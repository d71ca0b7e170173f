import { randomInt } from 'node:crypto'
import type { TestProject } from 'vitest/node'
import { commandLineOf } from '../../vitest-internals/main-thread/settings.ts'
import type { Compiler } from '../build/compiler.ts'
import { TestFiles } from '../build/test-files.ts'
import { type CoverageSink, installCoverage } from '../coverage/index.ts'
import { PackageData } from '../data/index.ts'
import { BENCH_FILES, type ResolvedOptions } from '../options/options.ts'
import { ResultCache } from '../session/result-cache.ts'

/** One use of the plugin: what the projects of its engines have in common. */
export class TestPackage {
  readonly root: string
  readonly options: ResolvedOptions
  readonly files: TestFiles
  readonly data: PackageData
  readonly coverage: CoverageSink
  readonly results: ResultCache | undefined
  readonly seed: number

  /** `project` is any one of its engines' projects. */
  constructor(options: ResolvedOptions, project: TestProject, compiler: Compiler) {
    const { vitest, config, serializedConfig } = project
    const { root } = config
    this.root = root
    this.options = options
    const testFiles = [...options.include, ...BENCH_FILES]
    const coverage = installCoverage(vitest, { root, sources: options.sources, testFiles })
    this.coverage = coverage
    this.files = new TestFiles(root, options, compiler, () => coverage.scope())
    this.data = new PackageData(root, options.files, vitest)

    const chosenSeed = commandLineOf(vitest).sequence?.seed ?? options.seed
    this.seed = chosenSeed ?? vitest.config.sequence.seed ?? randomInt(2 ** 31)
    const snapshotOf = (file: string): string =>
      vitest.snapshot.resolvePath(file, { config: serializedConfig })
    this.results = options.resultCache
      ? new ResultCache(root, snapshotOf, chosenSeed !== undefined)
      : undefined
  }
}
