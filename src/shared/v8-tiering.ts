// The V8 of Node 20 optimises so eagerly that, in a run of a few seconds, this costs more CPU than it saves.
// Later versions gain nothing from waiting. V8's flags are the whole process's, and these affect speed alone.
import { setFlagsFromString } from 'node:v8'

const isEager = process.versions.v8.startsWith('11.')

/** Bytes of code that a function runs before it is optimised. */
const Budget = { javaScript: 800_000, wasm: 100_000_000, wasmByDefault: 1_800_000 }

export function optimizeJavaScriptLater(): void {
  if (isEager) setFlagsFromString(`--interrupt-budget=${Budget.javaScript}`)
}

/** For the WASM that `load` instantiates, and not for the tests of the `node` engine. */
export async function optimizeWasmLater<T>(load: () => Promise<T>): Promise<T> {
  if (!isEager) return load()
  setFlagsFromString(`--wasm-tiering-budget=${Budget.wasm}`)
  return load().finally(() => setFlagsFromString(`--wasm-tiering-budget=${Budget.wasmByDefault}`))
}
