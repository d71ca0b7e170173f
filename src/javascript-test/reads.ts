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

/** The lookup hangs on the function, since a simulated DOM may bring a new `fetch` for each file. */
function redirectFetch(binaries: Binary[]): void {
  const headers = { 'Content-Type': 'application/wasm' }
  const original = globalThis.fetch
  const redirected: typeof fetch & { [BINARIES]?: Find } =
    BINARIES in original
      ? original
      : (input, ...rest) =>
          redirected[BINARIES]!(input)
            ?.later()
            .then((bytes) => new Response(bytes, { headers })) ?? original(input, ...rest)

  redirected[BINARIES] = (input) => {
    const text = String((input as Request | undefined)?.url ?? input)
    const base = globalThis.document?.baseURI
    if (!text.includes('.wasm') || !URL.canParse(text, base)) return undefined
    const { origin, pathname } = new URL(text, base)
    if (origin !== globalThis.location?.origin) return undefined
    const binary = binaries.find(({ urls }) => urls.some((url) => new URL(url, origin).pathname === pathname))
    return binary && readerOf(binary)
  }
  globalThis.fetch = redirected
}

export function redirectReads(binaries: Binary[]): void {
  if (typeof globalThis.process?.getBuiltinModule === 'function') redirectFileSystem(binaries)
  if ('document' in globalThis) redirectFetch(binaries)
}
