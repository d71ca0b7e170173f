import type { Vitest } from 'vitest/node'
import { need } from '../missing.ts'
import { commandLineOf, updateMode } from './settings.ts'

/** Fails now, by name, for an internal that would otherwise be missed in the middle of a run or not at all. */
export function checkInternals(vitest: Vitest): void {
  commandLineOf(vitest)
  updateMode(vitest)
  need(vitest.config.sequence.sequencer, '"config.sequence.sequencer"')
  need(vitest.snapshot?.resolvePath, '"snapshot.resolvePath"')
  need(vitest.vite.watcher?.emit, '"vite.watcher"')
  if (!vitest.version.startsWith('3.')) {
    const parsers = ['parseSpecifications', 'experimental_parseSpecifications'].find((name) => name in vitest)
    need(parsers, '"parseSpecifications" or "experimental_parseSpecifications"')
  }
}
