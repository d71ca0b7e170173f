// Vitest has one coverage provider and no hook for adding to it, so we meet the provider where it is made.
import type { CoverageMap } from 'istanbul-lib-coverage'
import type { TestProject, Vitest } from 'vitest/node'
import { slash } from '../../shared/paths.ts'
import { need } from '../missing.ts'

/** Every version. */
interface ProviderOwner {
  coverageProvider?: object | null
  initCoverageProvider?(): Promise<Provider | null | undefined>
}

/** What we use of `@vitest/coverage-v8` and `@vitest/coverage-istanbul`. */
interface Provider {
  name: string
  clean(clean?: boolean): Promise<void>
  onAfterSuiteRun(meta: { projectName?: string }): void
  generateCoverage(context: { allTestsRun?: boolean }): Promise<CoverageMap>
  createUncoveredFileTransformer(vitest: Vitest): unknown
  /** Vitest 4.1 and 5. */
  isIncluded?(path: string, root?: string): boolean
  getUntestedFiles(tested: string[]): Promise<string[]>
  /** Vitest 3.2. */
  testExclude?: { shouldInstrument(path: string): boolean; glob(root: string): Promise<string[]> }
}

/** What is added to the provider's work. Paths are absolute, with forward slashes. */
export interface CoverageExtension {
  /** The provider never measures such a file. */
  owns(path: string): boolean
  /** The provider measures such a file only if JavaScript tests ran it. */
  wasCompiled(path: string): boolean
  /** The provider measures nothing in such a project. */
  ownsProject(name: string): boolean
  clear(): void
  /** `isIncluded` is the provider's own reading of `coverage.include` and `coverage.exclude`. */
  addTo(
    map: Promise<CoverageMap>,
    isIncluded: (path: string) => boolean,
    allTestsRun?: boolean,
  ): Promise<void>
}

/** Coverage can be switched on and off in watch mode. Until the provider exists, the config decides. */
export function isCoverageOn(vitest: Vitest): boolean {
  const { coverageProvider } = vitest as unknown as ProviderOwner
  return coverageProvider === undefined ? vitest.config.coverage.enabled : coverageProvider !== null
}

/** Whether the user has set `coverage.include`. Vitest 3.2 has a default that names every file. */
export function hasCoverageInclude({ config, version }: Vitest): boolean {
  const { include } = config.coverage as { include?: string[] }
  return Boolean(include) && !(version.startsWith('3.') && String(include) === '**')
}

/** The workers of an engine's project would load the provider and profile our adapter, only for that to be dropped. */
export function spareWorkers(project: TestProject): void {
  Object.defineProperty(project, 'serializedConfig', {
    configurable: true,
    get(): TestProject['serializedConfig'] {
      const config = Reflect.get(Object.getPrototypeOf(project), 'serializedConfig', project)
      return { ...config, coverage: { ...config.coverage, enabled: false } }
    },
  })
}

/** `find` is asked whenever a provider is made, as Vitest keeps its instance when the config changes. */
export function extendProviders(vitest: Vitest, find: () => CoverageExtension | undefined): void {
  const owner = vitest as unknown as ProviderOwner
  const init = need(owner.initCoverageProvider, '"initCoverageProvider"').bind(owner)
  owner.initCoverageProvider = async () => {
    // Only the call that makes the provider returns it.
    const provider = await init()
    const extension = find()
    if (provider && extension) extend(provider, extension)
    return provider
  }
}

/** Reporters, thresholds and the blobs of `--shard` all start from the provider's map, so they need know nothing of us. */
function extend(provider: Provider, extension: CoverageExtension): void {
  const isIncluded = hideOwnFiles(provider, extension)
  const original = <Name extends keyof Provider>(name: Name): Provider[Name] =>
    (need(provider[name], `coverage provider method "${name}"`) as Function).bind(provider)
  const clean = original('clean')
  const onAfterSuiteRun = original('onAfterSuiteRun')
  const generateCoverage = original('generateCoverage')
  const createTransformer = original('createUncoveredFileTransformer')

  provider.clean = (...args) => {
    extension.clear()
    return clean(...args)
  }
  // The only JavaScript in an engine's project is our own: the adapter, and stubs of the sources.
  provider.onAfterSuiteRun = (meta) =>
    extension.ownsProject(meta.projectName ?? '') ? undefined : onAfterSuiteRun(meta)
  // Untested JavaScript is read through the first project that loads it, and an engine's would load a stub.
  provider.createUncoveredFileTransformer = (vitest) => {
    const projects = vitest.projects.filter(({ name }) => !extension.ownsProject(name))
    return createTransformer(Object.create(vitest, { projects: { value: projects } }))
  }
  provider.generateCoverage = async (context) => {
    const map = generateCoverage(context)
    await Promise.all([map, extension.addTo(map, isIncluded, context.allTestsRun)])
    return map
  }
}

/** Returns the provider's filter as it was. */
function hideOwnFiles(provider: Provider, extension: CoverageExtension): (path: string) => boolean {
  const isOurs = (path: string): boolean => extension.owns(slash(path))
  const isJavaScript = (path: string): boolean => !isOurs(path) && !extension.wasCompiled(slash(path))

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
