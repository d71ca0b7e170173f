// Code that loads the `.wasm` file by itself, as users of `raw` bindings do, gets the fresh build too.
import { replaceVmExport } from '../vitest-internals/worker/vm-builtins.ts'
import { fault, realm } from './realm.ts'

/** A `.wasm` file that need not exist. */
export interface Binary {
  file: string
  /** The paths under which Vite's server would serve it. */
  urls: string[]
  /** Imports its build. */
  load(): Promise<unknown>
}

const BINARIES = Symbol.for('vitest-browser-assemblyscript binaries')

interface Reader {
  now(): Uint8Array
  later(): Promise<Uint8Array<ArrayBuffer>>
}

/** The functions are replaced once, and each test file then brings its own lookup. */
type Find = (path: unknown) => Reader | undefined

function readerOf({ file, load }: Binary): Reader {
  const message = `${file} was read before its fresh build was loaded. First import the bindings beside it, or the file with ?url.`
  return {
    now: () =>
      realm.binaries.get(file) ?? fault({ name: 'Error', message, stack: new Error(message).stack! }),
    async later() {
      await load()
      return realm.binaries.get(file)!
    },
  }
}

function redirectFileSystem(binaries: Binary[]): void {
  const fs = process.getBuiltinModule('node:fs')
  const { resolve } = process.getBuiltinModule('node:path')
  const { fileURLToPath } = process.getBuiltinModule('node:url')
  const owner = fs as { [BINARIES]?: Find }
  const isRedirected = BINARIES in owner
  owner[BINARIES] = (path) => {
    const text = typeof path === 'string' ? path : String((path as URL | undefined)?.href)
    if (!text.endsWith('.wasm')) return undefined
    const wanted = text.startsWith('file:') ? fileURLToPath(text) : resolve(text)
    const binary = binaries.find(({ file }) => resolve(file) === wanted)
    return binary && readerOf(binary)
  }
  if (isRedirected) return

  function content(bytes: Uint8Array, options: any): Buffer | string {
    const encoding = typeof options === 'string' ? options : options?.encoding
    return encoding ? Buffer.from(bytes).toString(encoding) : Buffer.from(bytes)
  }
  function redirect(builtin: string, name: string, read: (reader: Reader, ...rest: any[]) => unknown): void {
    const target = process.getBuiltinModule(builtin) as Record<string, Function>
    target[name] = new Proxy(target[name], {
      apply(original, self, args) {
        const reader = owner[BINARIES]!(args[0])
        return reader ? read(reader, ...args.slice(1)) : Reflect.apply(original, self, args)
      },
    })
    replaceVmExport(builtin, name, target[name])
  }
  redirect('fs', 'existsSync', () => true)
  redirect('fs', 'readFileSync', (reader, options) => content(reader.now(), options))
  redirect('fs/promises', 'readFile', async (reader, options) => content(await reader.later(), options))
  redirect('fs', 'readFile', (reader, options, done = options) => {
    reader.later().then((bytes) => done(null, content(bytes, options)), done)
  })
  process.getBuiltinModule('node:module').syncBuiltinESMExports()
}

function redirectFetch(binaries: Binary[]): void {
  const owner = globalThis as { [BINARIES]?: Find }
  const isRedirected = BINARIES in owner
  owner[BINARIES] = (input) => {
    const text = input instanceof Request ? input.url : String(input)
    if (!text.includes('.wasm') || !URL.canParse(text, document.baseURI)) return undefined
    const { origin, pathname } = new URL(text, document.baseURI)
    const isServedAs = (url: string): boolean => new URL(url, location.origin).pathname === pathname
    const binary = origin === location.origin && binaries.find(({ urls }) => urls.some(isServedAs))
    return binary ? readerOf(binary) : undefined
  }
  if (isRedirected) return

  const headers = { 'Content-Type': 'application/wasm' }
  globalThis.fetch = new Proxy(fetch, {
    apply: (original, self, args) =>
      owner[BINARIES]!(args[0])
        ?.later()
        .then((bytes) => new Response(bytes, { headers })) ?? Reflect.apply(original, self, args),
  })
}

export function redirectReads(binaries: Binary[]): void {
  if (typeof globalThis.process?.getBuiltinModule === 'function') redirectFileSystem(binaries)
  else redirectFetch(binaries)
}
