import { resolve } from 'node:path'
import type { Vitest } from 'vitest/node'
import type { CounterMap } from '../../../native/coverage/index.ts'
import { extendProvider } from './extend-provider.ts'
import { Report } from './report.ts'
import { type CoverageProject, type Scope, Sources } from './sources.ts'

export type { CoverageProject }

export interface CoverageSink {
  /** The files to instrument, as globs relative to the root; `undefined` while coverage is off. */
  scope(): Scope | undefined
  /** Takes the summed counts of one run of a test file in one engine, in place of any earlier run's. */
  record(key: { project: string; testFile: string }, map: CounterMap, counts: Record<number, number>): void
}

/** Vitest has one coverage provider and no hook for adding to it, so we meet the provider where it is made. */
interface ProviderOwner {
  coverageProvider?: object | null
  initCoverageProvider?(): Promise<object | null | undefined>
}

/** Keyed by Vite's server: when the config changes, Vitest keeps its instance and starts a new server. */
const reports = new WeakMap<object, Report>()
const hooked = new WeakSet<Vitest>()

/** Adds the AssemblyScript of one plugin instance to Vitest's coverage report. */
export function installCoverage(vitest: Vitest, project: CoverageProject): CoverageSink {
  const owner = vitest as unknown as ProviderOwner
  const report = reports.get(vitest.vite) ?? new Report(vitest)
  const sources = new Sources(project)
  reports.set(vitest.vite, report)
  report.sources.push(sources)
  if (!hooked.has(vitest)) hookProvider(vitest, owner)

  return {
    scope() {
      // Coverage can be switched on and off during a session; until the provider exists the config decides.
      const isOn =
        owner.coverageProvider === undefined ? vitest.config.coverage.enabled : owner.coverageProvider
      return isOn ? sources.scope : undefined
    },
    record({ project, testFile }, map, counts) {
      report.counts.record(sources.root, project, resolve(sources.root, testFile), map, counts)
    },
  }
}

function hookProvider(vitest: Vitest, owner: ProviderOwner): void {
  hooked.add(vitest)
  const init = owner.initCoverageProvider?.bind(owner)
  if (!init) {
    if (!vitest.config.coverage.enabled) return
    throw new Error(`AssemblyScript coverage does not work on Vitest ${vitest.version}. Install vitest@4.`)
  }
  owner.initCoverageProvider = async () => {
    // Only the call that makes the provider returns it.
    const provider = await init()
    const report = reports.get(vitest.vite)
    if (provider && report) extendProvider(provider, report)
    return provider
  }
}
