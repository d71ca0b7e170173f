// Module resolution hooks. Each import of a transform by asc gets modules of its own, so that
// nothing a transform remembers reaches another file, and an edited transform is loaded anew.
import type { InitializeHook, ResolveHook } from 'node:module'
import type { MessagePort } from 'node:worker_threads'

export interface HookData {
  /** Gets the URL of every module that a transform is made of. */
  port: MessagePort
  ascUrl: string
}

let data: HookData
let copies = 0

export const initialize: InitializeHook<HookData> = (given) => void (data = given)

export const resolve: ResolveHook = async (specifier, context, next) => {
  const resolved = await next(specifier, context)
  const parent = context.parentURL ?? ''
  const isTransform = parent === `${data.ascUrl}/dist/asc.js` && specifier.startsWith('file:')
  const query = isTransform ? `?transform=${++copies}` : /\?transform=\d+$/.exec(parent)?.[0]
  // The compiler's classes must be the very ones that it uses itself.
  const isCompiler =
    resolved.url.startsWith(`${data.ascUrl}/`) ||
    /\/node_modules\/(assemblyscript|binaryen)\//.test(resolved.url)
  const isOurs = resolved.url === new URL('./late-transform.js', import.meta.url).href
  if (!query || isCompiler || isOurs || !resolved.url.startsWith('file:')) return resolved

  data.port.postMessage(resolved.url)
  return { ...resolved, url: resolved.url.split('?')[0] + query }
}
