import type { Vitest } from 'vitest/node'
import type { CounterMap } from '../../native/coverage/index.ts'

export interface CoverageProject {
  root: string
  sources: string[]
  testFiles: string[]
}

export interface CoverageSink {
  scope(): { include: string[]; exclude: string[] } | undefined
  record(key: { project: string; testFile: string }, map: CounterMap, counts: Record<number, number>): void
}

export function installCoverage(vitest: Vitest, project: CoverageProject): CoverageSink {
  return {
    scope: () =>
      vitest.config.coverage.enabled ? { include: project.sources, exclude: project.testFiles } : undefined,
    record: () => {},
  }
}
