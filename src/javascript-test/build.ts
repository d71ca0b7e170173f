// What the generated stand-ins for `release.js`, `release.wasm?init` and `release.wasm?url` call.
import type { Payload } from '../shared/shipped.ts'
import { interceptInstances } from './intercept.ts'
import { isWebKit } from './positions.ts'
import { fault, realm } from './realm.ts'
import { refuseWorker } from './web-workers.ts'

export { fault }

export interface FreshBuild {
  url: string
  instantiate(imports?: WebAssembly.Imports): Promise<WebAssembly.Instance>
}

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64)
  const bytes = new Uint8Array(text.length)
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at)
  return bytes
}

export function open({ file, base64, webkitBase64, hasCounters }: Payload): FreshBuild {
  if (hasCounters && !realm.isWatched && 'WorkerGlobalScope' in globalThis) refuseWorker(file)
  const tracked = isWebKit() ? webkitBase64 : undefined
  if (hasCounters || webkitBase64) interceptInstances()
  const bytes = decode(tracked ?? base64)
  realm.binaries.set(file, bytes)
  let module: Promise<WebAssembly.Module> | undefined

  return {
    url: `data:application/wasm;base64,${tracked ?? base64}`,
    instantiate: async (imports = {}) =>
      WebAssembly.instantiate(await (module ??= WebAssembly.compile(bytes)), imports),
  }
}
