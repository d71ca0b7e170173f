import { resolve } from 'node:path'
import type { Vitest } from 'vitest/node'
import type { CounterMap } from '../../../native/coverage/index.ts'
import {
  extendProviders,
  hasCoverageInclude,
  isCoverageOn,
} from '../../vitest-internals/main-thread/coverage-provider.ts'
import { Report } from './report.ts'
import { type CoverageProject, type Scope, Sources } from './sources.ts'

export type { CoverageProject }

export interface CoverageSink {
  /** The files to instrument, as globs relative to the root; `undefined` while coverage is off. */
  scope(): Scope | undefined
  /** Takes the summed counts of one run of a test file in one engine, in place of any earlier run's. */
  record(key: { project: string; testFile: string }, map: CounterMap, counts: Record<number, number>): void
}

/** Keyed by Vite's server: when the config changes, Vitest keeps its instance and starts a new server. */
const reports = new WeakMap<object, Report>()
const hooked = new WeakSet<Vitest>()

/** Adds the AssemblyScript of one plugin instance to Vitest's coverage report. */
export function installCoverage(vitest: Vitest, project: CoverageProject): CoverageSink {
  const report = reports.get(vitest.vite) ?? new Report(vitest)
  const sources = new Sources(project)
  reports.set(vitest.vite, report)
  report.sources.push(sources)
  if (!hooked.has(vitest)) extendProviders(vitest, () => reports.get(vitest.vite))
  hooked.add(vitest)

  return {
    scope() {
      if (!isCoverageOn(vitest)) return undefined
      return hasCoverageInclude(vitest) ? sources.wideScope : sources.scope
    },
    record({ project, testFile }, map, counts) {
      report.counts.record(sources.root, project, resolve(sources.root, testFile), map, counts)
    },
  }
}
