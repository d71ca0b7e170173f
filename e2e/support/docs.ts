import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { REPO } from '../run.ts'

/** A page's code blocks in one language. A block may name its file in its first line. */
export function samplesOf(page, language) {
  const blocks = readFileSync(join(REPO, page), 'utf8').matchAll(/^```(\w+)\n(.*?)^```$/gms)
  return [...blocks]
    .filter(([, each]) => each === language)
    .map(([, , code]) => ({ page, code, file: /^\/\/ ([\w./-]+\.ts)\n/.exec(code)?.[1] }))
}
