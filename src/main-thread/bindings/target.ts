import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, isAbsolute, resolve } from 'node:path'
import { messageOf } from '../../shared/errors.ts'
import { readText } from '../../shared/read-text.ts'

interface Settings {
  outFile?: string
  bindings?: string | string[]
}

interface Asconfig {
  folder: string
  extends?: string
  options?: Settings
  targets?: Record<string, Settings>
}

/** What the user asked for. Paths are absolute. */
export interface Wish {
  root: string
  asconfig: string | undefined
  wasm: string
  target: string | undefined
  flags: string[]
}

/** The target that asc takes when it is given none. */
const DEFAULT_TARGET = 'release'

/** The file and those that it extends, nearest first. */
function readChain(file: string | undefined, seen: string[] = []): Asconfig[] {
  if (!file || seen.includes(file) || !existsSync(file)) return []
  let config: Asconfig
  try {
    config = { ...JSON.parse(readText(file)), folder: dirname(file) }
  } catch (error) {
    throw new Error(`${file} is not valid JSON: ${messageOf(error)}`, { cause: error })
  }
  const next = config.extends
  if (!next) return [config]
  const isPath = next.startsWith('.') || isAbsolute(next)
  const parent = isPath ? resolve(config.folder, next) : createRequire(file).resolve(next)
  return [config, ...readChain(parent, [...seen, file])]
}

/** As asc merges them: a target comes before the general options of its file. */
function settingsOf(chain: Asconfig[], target: string): { outFile?: string; hasBindings: boolean } {
  const layers = chain.flatMap(({ folder, options, targets }) =>
    [targets?.[target], options].map((settings) => ({ ...settings, folder })),
  )
  const output = layers.find(({ outFile }) => outFile)
  return {
    outFile: output && resolve(output.folder, output.outFile!),
    hasBindings: layers.some(({ bindings }) => /\b(esm|raw)\b/.test(String(bindings))),
  }
}

/** The target that builds a file, or undefined for asc's default. Throws with the remedy if there is none. */
export function findTarget({ root, asconfig, wasm, target, flags }: Wish): string | undefined {
  const chain = readChain(asconfig)
  const names = [...new Set(chain.flatMap(({ targets }) => Object.keys(targets ?? {})))]
  const hasBindingsFlag = flags.some((flag) => /^(-b|--bindings)(=|$)/.test(flag))
  const shown = (file: string): string => file.replace(resolve(root), '.').replaceAll('\\', '/')
  const listed = names.map((name) => {
    const { outFile } = settingsOf(chain, name)
    return outFile ? `"${name}" (${shown(outFile)})` : `"${name}"`
  })
  const offer = chain.length > 0 ? `Its targets: ${listed.join(', ') || 'none'}.` : 'There is no asconfig.'

  function choose(): string {
    if (target) {
      if (names.includes(target)) return target
      throw new Error(`the asconfig has no target "${target}". ${offer}`)
    }
    const matching = [...new Set([DEFAULT_TARGET, ...names])].filter(
      (name) => settingsOf(chain, name).outFile === resolve(wasm),
    )
    if (matching.length === 1 || matching[0] === DEFAULT_TARGET) return matching[0]
    if (matching.length > 1)
      throw new Error(
        `the targets "${matching.join('", "')}" all write it. Choose one with { entry, target }.`,
      )
    if (hasBindingsFlag) return DEFAULT_TARGET
    throw new Error(
      `no target of the asconfig has the outFile ${shown(resolve(wasm))}. ${offer} Correct the path, ` +
        `or say how it is built: { entry, target } or { entry, compilerFlags: ['--bindings', 'esm'] }.`,
    )
  }

  if (flags.some((flag) => /^--target(=|$)/.test(flag)))
    throw new Error('--target is no flag for compilerFlags. Write { entry, target }.')
  const chosen = choose()
  if (!hasBindingsFlag && !settingsOf(chain, chosen).hasBindings)
    throw new Error(
      `the target "${chosen}" generates no bindings. Add "bindings": "esm" or "raw" to it in the asconfig, ` +
        `or write { entry, compilerFlags: ['--bindings', 'esm'] }.`,
    )
  return names.includes(chosen) ? chosen : undefined
}
