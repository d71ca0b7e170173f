// The files under `__counterexamples__/`. Users commit them, so every later version must read version 1.
import { readFileSync, readdirSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import type { StoredCase } from '../../../protocol.ts'
import { slug } from '../../shared/baseline-path.ts'
import { messageOf } from '../../shared/errors.ts'
import { hash } from '../../shared/hash.ts'
import { attempt } from '../../shared/inputs.ts'

const VERSION = 1
const MAX_SLUG = 80
const MAX_DEPTH = 1000

const NUMBER = String.raw`-?(\d+(\.\d+)?(e[+-]?\d+)?|Infinity)|NaN(:0x[0-9a-f]{1,16})?`
const CHOICE = new RegExp(String.raw`^(int -?\d{1,20}|float (${NUMBER})|bytes [0-9a-f]*|string .*)$`, 's')

/** The names of a property's suites and its own, each with its count among equal names. */
export type TestPath = [name: string, occurrence: number][]

export const counterexampleFolder = (testFile: string): string =>
  join(dirname(testFile), '__counterexamples__', basename(testFile))

/** The readable part loses case, symbols and length; the hash keeps names apart that it would confuse. */
export function counterexampleFile(testFile: string, test: TestPath): string {
  const words = slug(test.map(([name]) => name).join(' '))
    .slice(-MAX_SLUG)
    .replace(/^-/, '')
  return join(
    counterexampleFolder(testFile),
    `${words || 'property'}-${hash(JSON.stringify(test)).slice(0, 8)}.json`,
  )
}

/** Changes whenever a counterexample of this test file does. */
export function counterexamplesHash(testFile: string): string {
  const folder = counterexampleFolder(testFile)
  const names = (attempt(() => readdirSync(folder)) ?? []).toSorted()
  return hash(
    JSON.stringify(names.map((name) => [name, attempt(() => readFileSync(join(folder, name), 'utf8'))])),
  )
}

/** In ASCII alone, so that no editor or checkout can alter a string. One case a line keeps diffs small. */
export function formatCounterexamples(test: TestPath, cases: StoredCase[]): string {
  const json = (value: unknown): string =>
    JSON.stringify(value).replace(
      /[^ -~]/g,
      (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
    )
  const lines = cases.map((each) => `    [${each.map(json).join(', ')}]`)
  const name = json(test.map(([each]) => each).join(' > '))
  return `{\n  "version": ${VERSION},\n  "property": ${name},\n  "cases": [\n${lines.join(',\n')}\n  ]\n}\n`
}

function checkCase(choices: unknown, depth: number): void {
  if (!Array.isArray(choices) || depth > MAX_DEPTH) throw new Error('a case must be an array of drawn values')
  for (const choice of choices) {
    if (Array.isArray(choice)) for (const item of choice) checkCase(item, depth + 1)
    else if (
      typeof choice !== 'string' ||
      !CHOICE.test(choice) ||
      (choice.startsWith('bytes ') && choice.length % 2 === 1)
    )
      throw new Error(`${JSON.stringify(choice).slice(0, 60)} is no drawn value`)
  }
}

/** Throws an error whose message can follow the file's name. */
export function parseCounterexamples(text: string): StoredCase[] {
  try {
    const { version, cases } = JSON.parse(text.replace(/^\ufeff/, '')) ?? {}
    if (Number.isInteger(version) && version > VERSION)
      throw new RangeError(
        `has format version ${version}, and this release reads ${VERSION}. Update the plugin.`,
      )
    if (version !== VERSION) throw new Error('it has no valid "version"')
    if (!Array.isArray(cases)) throw new Error('it has no array of "cases"')
    for (const each of cases) checkCase(each, 0)
    return cases
  } catch (error) {
    if (error instanceof RangeError) throw error
    throw new Error(`is damaged: ${messageOf(error)}. Restore it from version control, or delete it.`)
  }
}

/** None if there is no such file. */
export function readCounterexamples(file: string): StoredCase[] {
  let text: string
  try {
    text = readFileSync(file, 'utf8')
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code!)) return []
    throw new Error(`cannot be read: ${messageOf(error)}`)
  }
  return parseCounterexamples(text)
}
