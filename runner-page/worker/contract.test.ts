// Holds the worker's source against that of the code which runs in WASM. Both are read whole, so that a new import,
// export or field is checked as soon as it is written.
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { globSync } from 'tinyglobby'
import { parseAst } from 'vite'
import { expect, test } from 'vitest'
import { Flags } from './matchers/assert.ts'

const cwd = fileURLToPath(new URL('../..', import.meta.url))
const sources = (pattern) =>
  globSync(pattern, { cwd, absolute: true, ignore: ['**/*.{test,d}.ts', '**/fixtures/**'] }).map((file) =>
    readFileSync(file, 'utf8'),
  )
const worker = sources('runner-page/worker/**/*.ts')
const library = sources('assembly/**/*.ts').join('\n')
const matches = (text, pattern) => [...text.matchAll(pattern)].map(([, ...groups]) => groups)

/** How JavaScript sees a value of an AssemblyScript type. */
const seenAs = (type) => (/^[iu]64$/.test(type) ? 'bigint' : type === 'void' ? 'void' : 'number')
const typesOf = (parameters) => matches(parameters, /\w+: ([^,]+)/g).map(([type]) => type.trim())
const inWasm = ([name, parameters, result]) =>
  `${name}(${typesOf(parameters).map(seenAs)}): ${seenAs(result)}`

/** WASM takes a boolean as a number, and a function that always throws suits any result. */
function inWorker(name, parameters, result) {
  const type = { boolean: 'number', never: 'void' }[result] ?? result
  const widened = parameters.map((each) => (/^\d[\d |]*$/.test(each) ? 'number' : each))
  return `${name}(${widened}): ${type}`
}

function nodesOf(node, found = []) {
  if (node?.type) found.push(node)
  if (typeof node === 'object') for (const child of Object.values(node ?? {})) nodesOf(child, found)
  return found
}

/** The signatures of the functions in the objects that a file makes as `WebAssembly.ModuleImports`. */
function providedBy(source) {
  const nodes = nodesOf(parseAst(source, { lang: 'ts' }))
  const text = (annotation) => annotation && source.slice(annotation.typeAnnotation.start, annotation.end)
  const named = (name) => nodes.find(({ id, init, params }) => id?.name === name && (params ?? init?.params))
  return nodes
    .filter(({ returnType }) => text(returnType) === 'WebAssembly.ModuleImports')
    .flatMap(({ body }) => nodesOf(body).filter(({ type }) => type === 'Property'))
    .flatMap(({ key, value }) => {
      const declared = value.type === 'Identifier' ? named(value.name) : value
      const { params, returnType } = declared?.init ?? declared ?? {}
      if (!params) return []
      const parameters = params.map(({ typeAnnotation }) => text(typeAnnotation))
      return inWorker(key.name, parameters, text(returnType))
    })
}

const provided = worker.filter((source) => source.includes('ModuleImports')).flatMap(providedBy)

test('the worker provides each import that the library declares, with its types', () => {
  const declared = matches(library, /declare function (\w+)\(([^)]*)\): (\w+)/g)
  expect(declared.length).toBe(library.split('declare function').length - 1)
  expect(declared.length).toBeGreaterThan(20)
  expect(declared.map(inWasm).filter((signature) => !provided.includes(signature))).toEqual([])
})

test('and each import that the compiler adds', () => {
  const calls = matches(
    sources('native/**/*.ts').join(''),
    /addFunctionImport\([^,]+,\s*'vitest',\s*'(\w+)',([^;]*?none)/gi,
  )
  const added = calls.map(([name, types]) => {
    const parameters = matches(types, /\.([if](?:32|64))/gi).map(([type]) => seenAs(type.toLowerCase()))
    return inWorker(name, parameters, 'void')
  })
  expect(added.length).toBeGreaterThan(1)
  expect(added.filter((signature) => !provided.includes(signature))).toEqual([])
})

test('the library has each export that the worker calls, with its types', () => {
  const exported = matches(library, /export function (__vitest_\w+)\(([^)]*)\): (\w+)/g).map(inWasm)
  const called = matches(worker.join(''), /^ {2}(__vitest_\w+)\(([^)]*)\): (\w+)$/gm)
    // asc writes this one, from the top-level code.
    .filter(([name]) => name !== '__vitest_start')
    .map(([name, parameters, result]) => inWorker(name, typesOf(parameters), result))
  expect(called.length).toBeGreaterThan(5)
  expect(called.filter((signature) => !exported.includes(signature))).toEqual([])
})

test('the flags of an assertion are the same on both sides', () => {
  const [[members]] = matches(library, /enum Flags \{([^}]*)\}/g)
  const values = matches(members, /^ +(\w+) = (\d+),/gm).map(([name, value]) => [name, Number(value)])
  expect(Object.fromEntries(values)).toEqual(Flags)
})

test.each([
  ['class', /isInternal\([^,()]+, '(\w+)'\)/g, (name) => `class ${name}\\b`],
  [
    'field',
    /heap\.field\([^,()]+, '(\w+)'\)/g,
    (name) => `(^  |public |protected |private |readonly )${name}[:!]`,
  ],
  ['option', /readOption\(heap, \w+, '(\w+)'\)/g, (name) => `^ +(\\w+ )*_${name}\\b`],
])('the library has each %s that the worker knows by name', (_, use, declaration) => {
  const names = matches(worker.join(''), use).flat()
  expect(names.length).toBeGreaterThan(3)
  expect(names.filter((name) => !new RegExp(declaration(name), 'm').test(library))).toEqual([])
})
