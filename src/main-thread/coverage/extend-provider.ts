import type { CoverageMap } from 'istanbul-lib-coverage'
import type { Vitest } from 'vitest/node'
import { slash } from '../../shared/paths.ts'
import type { Report } from './report.ts'

/** What we use of `@vitest/coverage-v8` and `@vitest/coverage-istanbul`. */
interface Provider {
  name: string
  clean(clean?: boolean): Promise<void>
  onAfterSuiteRun(meta: { projectName?: string }): void
  generateCoverage(context: { allTestsRun?: boolean }): Promise<CoverageMap>
  createUncoveredFileTransformer(vitest: Vitest): unknown
  /** Vitest 4 and later. */
  isIncluded?(path: string, root?: string): boolean
  getUntestedFiles(tested: string[]): Promise<string[]>
  /** Vitest 3. */
  testExclude?: { shouldInstrument(path: string): boolean; glob(root: string): Promise<string[]> }
}

/**
 * Leaves JavaScript to the provider and adds AssemblyScript to the map that it generates. Reporters,
 * thresholds and the blobs of `--shard` all start from that map, so they need to know nothing of us.
 */
export function extendProvider(target: object, report: Report): void {
  const provider = target as Provider
  const isIncluded = hideAssemblyScript(provider, report)
  const clean = provider.clean.bind(provider)
  const onAfterSuiteRun = provider.onAfterSuiteRun.bind(provider)
  const generateCoverage = provider.generateCoverage.bind(provider)
  const createTransformer = provider.createUncoveredFileTransformer.bind(provider)

  provider.clean = (...args) => {
    report.counts.clear()
    return clean(...args)
  }
  // The only JavaScript in an engine's project is our own: the adapter, and stubs of the sources.
  provider.onAfterSuiteRun = (meta) => (isEngineProject(meta.projectName) ? undefined : onAfterSuiteRun(meta))
  // Untested JavaScript is read through the first project that loads it, and an engine's would load a stub.
  provider.createUncoveredFileTransformer = (vitest) => {
    const projects = vitest.projects.filter(({ name }) => !isEngineProject(name))
    return createTransformer(Object.create(vitest, { projects: { value: projects } }))
  }
  provider.generateCoverage = async (context) => {
    const [map, files] = await Promise.all([
      generateCoverage(context),
      report.files(isIncluded, context.allTestsRun),
    ])
    map.filter((path) => !report.owns(slash(path)))
    for (const file of files) map.addFileCoverage(file)
    return map
  }
}

export function isEngineProject(name: string = ''): boolean {
  return /^as:| \(as:.*\)( \(bench\))?$/.test(name)
}

/** Keeps the provider from reading AssemblyScript. Returns its own reading of `include` and `exclude`. */
function hideAssemblyScript(provider: Provider, report: Report): (path: string) => boolean {
  const isOurs = (path: string): boolean => report.owns(slash(path))
  // A file outside `sources` that asc compiled is the provider's only if JavaScript tests ran it too.
  const isJavaScript = (path: string): boolean =>
    !isOurs(path) && !report.counts.compiledFiles.has(slash(path))

  if (provider.isIncluded) {
    const isIncluded = provider.isIncluded.bind(provider)
    const getUntestedFiles = provider.getUntestedFiles.bind(provider)
    provider.isIncluded = (path, root) => !isOurs(path) && isIncluded(path, root)
    provider.getUntestedFiles = async (tested) => (await getUntestedFiles(tested)).filter(isJavaScript)
    return isIncluded
  }
  if (provider.testExclude) {
    const filter = provider.testExclude
    provider.testExclude = {
      shouldInstrument: (path) => !isOurs(path) && filter.shouldInstrument(path),
      glob: async (root) => (await filter.glob(root)).filter((path) => isJavaScript(`${root}/${path}`)),
    }
    return (path) => filter.shouldInstrument(path)
  }
  throw new Error(
    `AssemblyScript coverage cannot be added to the coverage provider "${provider.name}". ` +
      'Install @vitest/coverage-v8 or @vitest/coverage-istanbul, and name it in coverage.provider.',
  )
}
