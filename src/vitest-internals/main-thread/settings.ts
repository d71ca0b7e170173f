import type { Vitest } from 'vitest/node'
import { need } from '../missing.ts'

export interface CommandLine {
  browser?: { name?: string; headless?: boolean }
  hookTimeout?: number
  sequence?: { seed?: number }
}

interface Settings {
  /** Vitest 3.2 and 4.1. */
  _cliOptions?: CommandLine
  /** `cliOptions` is in Vitest 5. */
  config: Vitest['config'] & { cliOptions?: CommandLine }
  /** Every version. */
  configOverride?: Partial<Vitest['config']>
}

/** The flags that Vitest does not pass on to every project. */
export function commandLineOf(vitest: Vitest): CommandLine {
  const { config, _cliOptions } = vitest as unknown as Settings
  return need(config.cliOptions ?? _cliOptions, '"config.cliOptions" or "_cliOptions"')
}

/** Pressing `u` in watch mode overrides the configured mode for one run. */
export function updateMode(vitest: Vitest): 'all' | 'new' | 'none' {
  const { config, configOverride } = vitest as unknown as Settings
  const { snapshotOptions = config.snapshotOptions } = need(configOverride, '"configOverride"')
  return need(snapshotOptions?.updateSnapshot, '"config.snapshotOptions"')
}

/** The `--project` patterns. Every version shows them to a project's plugins only after it has applied them. */
export const projectPatterns = (): string[] =>
  process.argv.flatMap((argument, index, all) => {
    if (argument.startsWith('--project=')) return argument.slice('--project='.length)
    return argument === '--project' || argument === '-p' ? all.slice(index + 1, index + 2) : []
  })
