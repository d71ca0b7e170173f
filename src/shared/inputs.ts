import { readFileSync, readdirSync } from 'node:fs'
import { resolve } from 'node:path'
import { hash } from './hash.ts'
import { absolutePath } from './paths.ts'

/**
 * All that a build looked at, as `file:<path>`, `folder:<path>` or `env:<name>`, with a hash of what
 * it found. What it looked for in vain is null, since a new file can change what an import means.
 */
export type Inputs = Record<string, string | null>

export function attempt<T>(read: () => T): T | null {
  try {
    return read()
  } catch {
    return null
  }
}

export const hashOrNull = (content: string | Uint8Array | null | undefined): string | null =>
  content === null || content === undefined ? null : hash(content)

export function currentHash(root: string, input: string): string | null {
  const name = input.slice(input.indexOf(':') + 1)
  if (input.startsWith('env:')) return hashOrNull(process.env[name])
  const path = resolve(root, name)
  return hashOrNull(
    attempt(() => (input.startsWith('file:') ? readFileSync(path) : readdirSync(path).toSorted().join('/'))),
  )
}

export const areCurrent = (root: string, inputs: Inputs): boolean =>
  Object.entries(inputs).every(([input, known]) => currentHash(root, input) === known)

/** Absolute paths, with those of missing files unless `onlyFound`. */
export const inputFiles = (root: string, inputs: Inputs, onlyFound: boolean): string[] =>
  Object.entries(inputs)
    .filter(([input, known]) => input.startsWith('file:') && (known !== null || !onlyFound))
    .map(([input]) => absolutePath(root, input.slice('file:'.length)))
