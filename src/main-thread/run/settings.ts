import { resolve } from 'node:path'
import type { TestProject } from 'vitest/node'
import type { AdapterSettings, RunSettings } from '../../../protocol.ts'
import { updateMode } from '../../vitest-internals/main-thread/settings.ts'
import type { Engine } from '../engines/engine.ts'

/** JSON has no Infinity, and Vitest takes it as no limit, like 0. */
const limit = (milliseconds: number): number => (Number.isFinite(milliseconds) ? milliseconds : 0)

export function runSettings(
  { config }: TestProject,
  engine: Engine,
  own: Pick<RunSettings, 'seed' | 'memory' | 'requireAssertions' | 'wasi'>,
): RunSettings {
  return {
    engine: engine.setting.engine,
    testTimeout: limit(config.testTimeout),
    hookTimeout: limit(config.hookTimeout),
    hookOrder: config.sequence.hooks,
    debugging: engine.isHeaded,
    ...own,
  }
}

export function adapterSettings(
  { config, vitest }: TestProject,
  engineName: string,
  isHeaded: boolean,
): AdapterSettings {
  const isShuffled = Boolean(config.sequence.shuffle || vitest.config.sequence.shuffle)
  return {
    engineName,
    testTimeout: config.testTimeout,
    // Only Vitest knows a shuffled order, and a debugger's page should show the test that is running.
    runAhead: !isShuffled && !isHeaded,
    update: updateMode(vitest),
    attachmentsDir: resolve(config.root, config.attachmentsDir ?? '.vitest-attachments'),
  }
}
