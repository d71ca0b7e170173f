// The JavaScript that stands in for the generated files. It calls the code in `src/javascript-test/`.
import type { Failure } from '../../../protocol.ts'
import { packagePath } from '../../shared/package.ts'
import { slash } from '../../shared/paths.ts'
import type { Payload, PlainError } from '../../shared/shipped.ts'

export const RUNTIME_FOLDER = slash(packagePath('dist/src/javascript-test/'))

const quote = JSON.stringify
const IMPORT = `import * as __vitest from ${quote(`${RUNTIME_FOLDER}build.js`)};`
const opening = (payload: Payload): string => `${IMPORT} const __build = __vitest.open(${quote(payload)});`

/** What bindings export beside the entry's own exports. */
const STANDARD_EXPORTS = 'default instantiate memory table __new __pin __unpin __collect __rtti_base'

/** The last match counts, since an `@external.js` body comes before asc's own code and may hold anything. */
function replaceLast(glue: string, pattern: RegExp, replacement: string): string {
  const match = [...glue.matchAll(pattern)].at(-1)
  if (!match)
    throw new Error(`The bindings of this version of asc have an unknown form: they lack ${pattern}.`)
  return glue.slice(0, match.index) + replacement + glue.slice(match.index + match[0].length)
}

/** asc's own glue, except that it instantiates the fresh build, and reads no file. */
export function glueModule(glue: string, payload: Payload): string {
  let code = replaceLast(glue, /WebAssembly\.instantiate\(module, /g, '__build.instantiate(')
  if (!/^export async function instantiate\(/m.test(glue)) {
    code = replaceLast(
      code,
      /\(async url => instantiate\([^]*?\}\)\(\), \{/g,
      '(async () => instantiate(null, {',
    )
    code = replaceLast(code, /new URL\(.*, import\.meta\.url\)/g, '')
  }
  // Older versions assign over an imported module's functions, which the modules of Vitest's Node pools refuse.
  code = code.replace(
    /Object\.assign\(Object\.create\((__module\d+)\), \{$/gm,
    '((own) => Object.setPrototypeOf(own, $1))({',
  )
  return opening(payload) + code
}

export const initModule = (payload: Payload): string =>
  `${opening(payload)} export default __build.instantiate;`

export const urlModule = (payload: Payload): string => `${opening(payload)} export default __build.url;`

/**
 * A module that throws. A browser checks imported names before it runs anything, and would report
 * a missing export in place of this error, so every word of the sources is exported.
 */
export function failingModule({ name, message, stack }: Failure, sourceTexts: string[]): string {
  const frames = stack.map(({ file, line, column }) => `    at ${file}:${line}:${column}`)
  const error: PlainError = {
    name,
    message,
    stack: [`${name}: ${message.split('\n', 1)[0]}`, ...frames].join('\n'),
  }
  const words = new Set(
    [STANDARD_EXPORTS, ...sourceTexts].join(' ').match(/[\p{ID_Start}_$][\p{ID_Continue}$]*/gu),
  )
  words.delete('then')
  const exported = [...words].map((word) => `__missing as ${word}`).join(', ')
  return `${IMPORT} const __missing = __vitest.fault(${quote(error)}); export { ${exported} };`
}

/** Vite must not see the imports of the binaries, or every test file would depend on them. */
export function setupModule(binaries: { file: string; urls: string[] }[]): string {
  return [
    `import * as vitest from 'vitest'`,
    `import { setUp } from ${quote(`${RUNTIME_FOLDER}setup.js`)}`,
    `const loader = (id) => () => import(/* @vite-ignore */ id)`,
    `setUp(vitest, ${quote(binaries)}.map((each) => ({ ...each, load: loader(each.urls[0] + '?url') })))`,
  ].join('\n')
}
