// Hooks for Node's loader, which runs them in a thread of its own. Each build gets its own copy of a transform's
// modules, so that nothing a transform remembers reaches another file, and an edited transform is loaded anew.
import type { InitializeHook, ResolveHook } from 'node:module'
import type { MessagePort } from 'node:worker_threads'

/** An import by a transform. It has no `url` if it found nothing. */
export interface Resolution {
  specifier: string
  parentUrl: string
  url?: string
}

export interface HookData {
  /** Gets each `Resolution`. */
  port: MessagePort
  /** The folder of this package's own modules. */
  ourUrl: string
}

/** The query of a module's URL that says which build it belongs to. */
export const COPY = 'transform-copy'
/** The compiler's classes must be the very ones that it uses itself, so its modules are never copied. */
export const COMPILER = /(^|[\\/]node_modules[\\/])(assemblyscript|binaryen)([\\/]|$)/

let data: HookData
let copy = ''
/** The modules that the compiler or this package imported. */
const shared = new Set<string>()

export const initialize: InitializeHook<HookData> = (given) => void (data = given)

export const resolve: ResolveHook = async (specifier, context, next) => {
  const parentUrl = context.parentURL ?? data.ourUrl
  const asked = specifier.startsWith('file:') && new URL(specifier).searchParams.get(COPY)
  if (asked) copy = asked
  const isOurs = !asked && (parentUrl.startsWith(data.ourUrl) || shared.has(parentUrl))

  let url: string | undefined
  try {
    const resolved = await next(specifier, context)
    ;({ url } = resolved)
    if (isOurs || COMPILER.test(specifier) || COMPILER.test(url)) shared.add(url)
    else if (url.startsWith('file:')) return { ...resolved, url: copyOf(url) }
    return resolved
  } finally {
    if (!isOurs) data.port.postMessage({ specifier, parentUrl, url } satisfies Resolution)
  }
}

function copyOf(url: string): string {
  const copied = new URL(url)
  copied.searchParams.set(COPY, copy)
  return copied.href
}
