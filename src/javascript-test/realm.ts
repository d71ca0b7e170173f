import type { PlainError } from '../shared/shipped.ts'

/** What the builds leave behind in one global scope. It outlives `vi.resetModules`, and may serve many files. */
interface Realm {
  /** By build name and counter. All instances of a build share them, so no instance has to be kept alive. */
  counters: Map<string, Map<string, WebAssembly.Global>>
  /** The builds that were imported, by the path of the `.wasm` file. */
  binaries: Map<string, Uint8Array<ArrayBuffer>>
  faults: PlainError[]
  /** Whether a test file takes the counts from here, which none does in a web worker. */
  isWatched: boolean
  isIntercepting: boolean
}

const KEY = Symbol.for('vitest-browser-assemblyscript realm')

export const realm: Realm = ((globalThis as { [KEY]?: Realm })[KEY] ??= {
  counters: new Map(),
  binaries: new Map(),
  faults: [],
  isWatched: false,
  isIntercepting: false,
})

/** Throws an error that fails the test file, whether or not something catches it. */
export function fault(error: PlainError): never {
  realm.faults.push(error)
  throw Object.assign(new Error(error.message), error)
}
