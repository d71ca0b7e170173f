import type { AdapterSettings } from '../../../protocol.ts'
import type { Program } from './load-request.ts'
import type { RecordedRunner, Recording } from './recorded-runner.ts'
import type { FileResults } from './result-cache.ts'

/** Where a test file runs: one engine, with the settings and the build that it has in one package. */
export interface Venue {
  /** What follows `as:` in the project's name. */
  readonly engineName: string
  /** Whether a file is here for its in-source tests. */
  isSource(file: string): boolean
  /** Rejects if the file, or the imports module, cannot be built. */
  programFor(file: string): Promise<Program>
  runnerFor(program: Program, recording: Recording | undefined): RecordedRunner
  /** Nothing if the program's results may not be replayed. */
  resultsFor(program: Program): FileResults | undefined
  adapterSettings(): AdapterSettings
  /** Waits until the engine can take another file. Call the result when the file has ended. */
  reserve(): Promise<() => void>
  /** Waits for someone who wants to set breakpoints first. */
  beforeTests(): Promise<void>
  recordCoverage(program: Program, counts: Record<number, number>): void
  enableCodeFrame(file: string): void
}
