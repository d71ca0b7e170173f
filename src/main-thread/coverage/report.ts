import { existsSync } from 'node:fs'
import { relative } from 'node:path'
import type { CoverageMap, FileCoverageData } from 'istanbul-lib-coverage'
import type { Vitest } from 'vitest/node'
import type { FileCounts } from '../../../native/coverage/counter-map.ts'
import { slash } from '../../shared/paths.ts'
import type { CoverageExtension } from '../../vitest-internals/main-thread/coverage-provider.ts'
import { Counts } from './counts.ts'
import type { Sources } from './sources.ts'
import { toIstanbul } from './to-istanbul.ts'
import { UntestedFiles } from './untested-files.ts'

/** The AssemblyScript part of one Vitest's coverage report, from every plugin instance in it. */
export class Report implements CoverageExtension {
  readonly sources: Sources[] = []
  readonly counts: Counts = new Counts()
  private readonly untested: UntestedFiles = new UntestedFiles()
  private readonly vitest: Vitest

  constructor(vitest: Vitest) {
    this.vitest = vitest
  }

  owns(path: string): boolean {
    return this.sources.some((sources) => sources.has(path) || sources.isGenerated?.(path))
  }

  wasCompiled(path: string): boolean {
    return this.counts.compiledFiles.has(path)
  }

  ownsProject(name: string): boolean {
    return /^as:| \(as:.*\)( \(bench\))?$/.test(name)
  }

  clear(): void {
    this.counts.clear()
  }

  async addTo(
    generating: Promise<CoverageMap>,
    isIncluded: (path: string) => boolean,
    allTestsRun?: boolean,
  ): Promise<void> {
    const [map, files] = await Promise.all([generating, this.files(isIncluded, allTestsRun)])
    map.filter((path) => !this.owns(slash(path)))
    for (const file of files) map.addFileCoverage(file)
  }

  private async files(
    isIncluded: (path: string) => boolean,
    allTestsRun?: boolean,
  ): Promise<FileCoverageData[]> {
    const files = new Map([...this.counts.sum()].filter(([path]) => isIncluded(path) && existsSync(path)))
    for (const sources of this.listsUntested(allTestsRun) ? this.sources : []) {
      const paths = (await sources.list()).filter(
        (path) => !files.has(path) && isIncluded(path) && this.isChanged(path),
      )
      for (const [path, file] of await this.untested.read(sources.root, paths)) files.set(path, file)
    }
    if (files.size === 0) await this.explainEmptiness(isIncluded)
    return [...files].flatMap(([path, file]) => this.toIstanbul(path, file) ?? [])
  }

  /** An empty report meets every threshold, so settings that can give no other must not go unsaid. */
  private async explainEmptiness(isIncluded: (path: string) => boolean): Promise<void> {
    const { config, logger } = this.vitest
    const listed = (await Promise.all(this.sources.map((sources) => sources.list()))).flat()
    const isNarrowed = config.changed || (config.coverage as { changed?: unknown }).changed
    if (!this.counts.hasRuns || isNarrowed || listed.some(isIncluded)) return
    const patterns = [...new Set(this.sources.flatMap(({ scope }) => scope.include))].join(', ')
    const cause =
      listed.length > 0
        ? `coverage.exclude or coverage.include removes every file of the plugin's "sources" (${patterns})`
        : `the plugin's "sources" (${patterns}) match no file. Name your sources there, or in coverage.include`
    logger.error(`No AssemblyScript was measured: ${cause}.`)
  }

  /** Like Vitest's providers, not when only some tests were rerun: the others' files would drop to 0%. */
  private listsUntested(allTestsRun?: boolean): boolean {
    const { all, cleanOnRerun } = this.vitest.config.coverage as { all?: boolean; cleanOnRerun: boolean }
    const hasEngine = this.vitest.projects.some(({ name }) => this.ownsProject(name))
    const hasBindings = this.sources.some(({ isGenerated }) => isGenerated)
    return (hasEngine || hasBindings) && all !== false && (allTestsRun || !cleanOnRerun)
  }

  private isChanged(path: string): boolean {
    const { changed, related } = this.vitest.config
    return !changed || !related || related.includes(path)
  }

  private toIstanbul(path: string, { items, hits, problem }: FileCounts): FileCoverageData | undefined {
    const { config, logger } = this.vitest
    if (problem) {
      // Throwing here would cost the run its summary and the other files their report.
      process.exitCode = 1
      const name = relative(config.root, path)
      logger.error(
        `ERROR: No coverage for ${name}: ${problem}. To leave the file out, add it to coverage.exclude.`,
      )
      return undefined
    }
    const { ignoreClassMethods = [] } = config.coverage as { ignoreClassMethods?: string[] }
    return items ? toIstanbul(path, items, hits, ignoreClassMethods) : undefined
  }
}
