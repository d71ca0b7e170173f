import { messageOf } from '../shared/errors.ts'
import { type AsconfigFile, removeAsPect } from './as-pect-asconfig.ts'

/** These describe the user's own output files. */
const OUTPUT = ['outFile', 'textFile', 'noEmit', 'sourceMap', 'stats']
/** These describe an embedding, which the runner replaces. */
const EMBEDDING = ['bindings', 'importTable', 'exportStart']

type Options = Record<string, unknown>

export interface Asconfig {
  /** What asc gets to see. It names no transforms, as we load those. */
  text: string
  targets: string[]
  transforms: string[]
  /** The entries that asc does not get to see. */
  entries: string[]
  /** The values of `use`. */
  aliases: string[]
}

const listOf = (value: unknown): string[] => [value ?? []].flat().map(String)

/** Keeps the settings that shape code, and drops the output files. A test file's build drops the entries too. */
export function adaptAsconfig(text: string, file: string, target: string, isShipped = false): Asconfig {
  let config: AsconfigFile
  try {
    config = { ...JSON.parse(text) }
  } catch (error) {
    throw new Error(`${file} is not valid JSON: ${messageOf(error)}`, { cause: error })
  }
  // The entries of a file that was written for as-pect are meant for tests.
  const isForAsPect = !isShipped && file.endsWith('as-pect.asconfig.json')
  if (!isShipped && (isForAsPect || text.includes('@as-pect/'))) removeAsPect(config)
  const entries = isShipped || isForAsPect ? [] : listOf(config.entries)
  if (!isShipped && !isForAsPect) delete config.entries

  // asc merges the target's options first.
  const applied = [config.targets?.[target], config.options].filter(
    (options): options is Options => typeof options === 'object' && options !== null,
  )
  const transforms = applied.flatMap((options) => listOf(options.transform))
  const aliases = applied.flatMap((options) => listOf(options.use))
  const ignored = ['transform', ...OUTPUT, ...(isShipped ? [] : EMBEDDING)]
  for (const options of applied) for (const name of ignored) delete options[name]
  return {
    text: JSON.stringify(config),
    targets: Object.keys(config.targets ?? {}),
    transforms,
    entries,
    aliases,
  }
}

/** The values of a flag that takes a list, as asc reads them, and the arguments without that flag. */
export function takeFlag(args: string[], names: string[]): { values: string[]; rest: string[] } {
  const values: string[] = []
  const rest: string[] = []
  for (let index = 0; index < args.length; index++) {
    const [, name, attached] = /^([^=]*)(?:=(.*))?$/s.exec(args[index])!
    if (!names.includes(name)) rest.push(args[index])
    else if (attached !== undefined || /^[^-]/.test(args[index + 1] ?? ''))
      values.push(...(attached ?? args[++index]).split(','))
  }
  return { values, rest }
}
