import { messageOf } from '../shared/errors.ts'
import { LATE_TRANSFORM } from './late-transform.ts'

/** These describe the user's own output files. */
const OUTPUT = ['outFile', 'textFile', 'noEmit', 'sourceMap', 'stats']
/** These describe an embedding, which the runner replaces. */
const EMBEDDING = ['bindings', 'importTable', 'exportStart']

type Options = Record<string, unknown>

export interface Asconfig {
  /** What asc gets to see. */
  text: string
  targets: string[]
  hasTransforms: boolean
}

/** Keeps the settings that shape code, and drops the output files. A test file's build drops the entries too. */
export function adaptAsconfig(text: string, file: string, target: string, isShipped = false): Asconfig {
  let config: { entries?: unknown; extends?: string; options?: Options; targets?: Record<string, Options> }
  try {
    config = { ...JSON.parse(text) }
  } catch (error) {
    throw new Error(`${file} is not valid JSON: ${messageOf(error)}`, { cause: error })
  }
  if (!isShipped) delete config.entries
  const ignored = isShipped ? OUTPUT : [...OUTPUT, ...EMBEDDING]
  const applied = [config.options, config.targets?.[target]].filter(
    (options) => typeof options === 'object' && options,
  )
  for (const options of applied) for (const name of ignored) delete options![name]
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
