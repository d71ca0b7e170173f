import { basename, dirname, join } from 'node:path'
import { hash } from './hash.ts'

const MAX_SLUG = 80

export interface BaselineName {
  /** The names of the suites and of the test, each with its count among equal names. */
  test: [name: string, occurrence: number][]
  /** The name given to the matcher, and its count in the test. */
  shot: [name: string | null, occurrence: number]
  /** Absent for an image that all engines share. */
  renderer?: { engine: string; platform: string }
}

/** Safe in a file name on every system. */
export const slug = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .replace(/^-|-$/g, '')

export const baselineFolder = (testFile: string): string =>
  join(dirname(testFile), '__screenshots__', basename(testFile))

/** The readable part loses case, symbols and length; the hash keeps names apart that it would confuse. */
export function baselineFileName({ test, shot, renderer }: BaselineName): string {
  const words = slug([...test, shot].map(([name]) => name ?? '').join(' '))
    .slice(-MAX_SLUG)
    .replace(/^-/, '')
  const where = renderer ? [slug(renderer.engine), renderer.platform] : []
  const identity = hash(JSON.stringify([test, shot])).slice(0, 8)
  return `${[words || 'screenshot', identity, ...where].join('-')}.png`
}
