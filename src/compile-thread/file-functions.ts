import fs from 'node:fs'
import { fileURLToPath } from 'node:url'
import { attempt } from '../shared/inputs.ts'

/** The functions of `fs` and `fs.promises`, with their names less `Sync`. Classes are left out. */
export function fileFunctions(): { owner: object; key: string; name: string }[] {
  const named = [fs, fs.promises].flatMap((owner) =>
    Object.keys(owner)
      .filter((key) => /^[a-z]/.test(key))
      .map((key) => ({ owner, key, name: key.replace(/Sync$/, '') })),
  )
  const native = [fs.realpath, fs.realpathSync].map((owner) => ({ owner, key: 'native', name: 'realpath' }))
  return [...native, ...named]
}

export function pathOf(argument: unknown): string | undefined {
  if (argument instanceof URL) return attempt(() => fileURLToPath(argument)) ?? undefined
  if (argument instanceof Uint8Array) return Buffer.from(argument).toString()
  return typeof argument === 'string' ? argument : undefined
}
