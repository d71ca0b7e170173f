import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { attempt } from '../../shared/inputs.ts'
import { importAs } from './import-as.ts'
import { readTemplate } from './template.ts'

const START_OF_WASM = '(`\\0asm'
/** The name of the function that would turn the literal into bytes. */
const DECODER = /[\w$]+(?=\($)/

/** The WASM of each module that is being loaded, by its URL. */
export const binaries: Map<string, Uint8Array> = new Map()

/**
 * Binaryen's WASM is a template literal of 13 MB in its JavaScript, and V8 takes most of a second to parse that.
 * So the literal is read here, and Node is given the module without it. Any other Binaryen is left for asc to load.
 */
export async function preloadBinaryen(ascFolder: string): Promise<void> {
  const file = attempt(() => createRequire(join(ascFolder, 'package.json')).resolve('binaryen'))
  if (!file) return
  const code = readFileSync(file)
  const start = code.indexOf(START_OF_WASM) + 1
  const literal = start > 0 && readTemplate(code, start)
  if (!literal) return

  const url = pathToFileURL(file).href
  const source = [
    code.toString('utf8', 0, start).replace(DECODER, ''),
    `binaries.get(${JSON.stringify(url)})`,
    code.toString('utf8', literal.end),
    `\nimport { binaries } from ${JSON.stringify(import.meta.url)}`,
  ].join('')
  binaries.set(url, literal.bytes)
  await importAs(url, source).finally(() => binaries.delete(url))
}
