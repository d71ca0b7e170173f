import { messageOf } from '../shared/errors.ts'
import { LATE_TRANSFORM } from './late-transform.ts'

/** These describe the user's own output, or an embedding that the runner replaces. */
const IGNORED = [
  'outFile',
  'textFile',
  'bindings',
  'noEmit',
  'importTable',
  'exportStart',
  'sourceMap',
  'stats',
]

type Options = Record<string, unknown>

export interface Asconfig {
  /** What asc gets to see. */
  text: string
  targets: string[]
  hasTransforms: boolean
}

/** Keeps the settings that shape code, and drops the user's entries and output files. */
export function adaptAsconfig(text: string, file: string, target: string): Asconfig {
  let config: { entries?: unknown; extends?: string; options?: Options; targets?: Record<string, Options> }
  try {
    config = { ...JSON.parse(text) }
  } catch (error) {
    throw new Error(`${file} is not valid JSON: ${messageOf(error)}`, { cause: error })
  }
  delete config.entries
  const applied = [config.options, config.targets?.[target]].filter(
    (options) => typeof options === 'object' && options,
  )
  for (const options of applied) for (const name of IGNORED) delete options![name]
  const hasTransforms = applied.some((options) => options!.transform)
  // The general options of the last file in the chain are merged last.
  if (!config.extends)
    config.options = {
      ...config.options,
      transform: [config.options?.transform ?? [], LATE_TRANSFORM].flat(),
    }
  return {
    text: JSON.stringify(config),
    targets: Object.keys(config.targets ?? {}),
    hasTransforms,
  }
}
