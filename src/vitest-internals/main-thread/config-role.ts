// Vitest 3.2, 4.1 and 5 tell a plugin nothing of whose config it is in. The names of Vitest's own plugins show it.
import type { Plugin, ViteUserConfig } from 'vitest/config'
import { missingInternal } from '../missing.ts'

const ROOT_PLUGIN = 'vitest:resolve-core'
const PROJECT_PLUGIN = 'vitest:project'
/** Vitest 3.2 and 4.1 load the config once more, for the server of their browser mode. */
const BROWSER_PLUGIN = 'vitest:browser'

export const unknownRole = (): Error => missingInternal(`plugin "${ROOT_PLUGIN}" or "${PROJECT_PLUGIN}"`)

/** Whether a config is being loaded as Vitest's root, as one of its projects, or for something else. */
export function roleOf(config: ViteUserConfig, command: string): 'root' | 'project' | undefined {
  const plugins = ((config.plugins ?? []) as unknown[]).flat(Infinity) as (Plugin | undefined)[]
  const names = plugins.map((plugin) => plugin?.name ?? '')
  if (names.includes(PROJECT_PLUGIN)) return 'project'
  if (names.includes(ROOT_PLUGIN)) return 'root'

  const isVitest =
    command === 'serve' && process.env.VITEST && names.some((name) => /^vitest(:|$)/.test(name))
  if (isVitest && !names.includes(BROWSER_PLUGIN)) throw unknownRole()
  return undefined
}
