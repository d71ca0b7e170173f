import type * as Vite from 'vite'

/** Node's modules that compute, and read nothing. */
const PURE_MODULES = /^node:(assert|buffer|events|punycode|querystring|string_decoder|zlib)(\/|$)/
/** Globals that lead to files, the network, the environment or storage, or to code that cannot be seen here. */
// prettier-ignore
const GATEWAYS = new Set([
  'process', 'require', 'eval', 'Function', 'fetch', 'XMLHttpRequest', 'WebSocket', 'WebTransport', 'EventSource',
  'importScripts', 'Worker', 'BroadcastChannel', 'indexedDB', 'caches', 'navigator', 'localStorage', 'FontFace',
])
const GLOBAL_OBJECTS = new Set(['globalThis', 'self', 'global'])

interface SyntaxNode {
  type: string
  name?: string
  computed?: boolean
  [child: string]: unknown
}

const isNode = (value: unknown): value is SyntaxNode => typeof (value as SyntaxNode | null)?.type === 'string'

function searchNode(node: SyntaxNode): string | undefined {
  const {
    type,
    name = '',
    computed,
    object,
    property,
    source,
  } = node as SyntaxNode & Record<string, SyntaxNode>
  if (type === 'Identifier')
    return GATEWAYS.has(name) || GLOBAL_OBJECTS.has(name) ? `uses ${name}` : undefined
  if (type === 'MemberExpression' && !computed) {
    return GLOBAL_OBJECTS.has(object.name ?? '') ? searchNode(property) : searchNode(object)
  }
  if (source && typeof source.value !== 'string') return 'imports a module whose name is computed'
  if (source && !PURE_MODULES.test(source.value as string)) return `imports ${source.value}`

  for (const [key, value] of Object.entries(node)) {
    // The name of a property or method refers to nothing.
    if (key === 'key' && !computed) continue
    for (const child of [value].flat().filter(isNode)) {
      const found = searchNode(child)
      if (found) return found
    }
  }
  return undefined
}

/**
 * Says how a bundle could reach beyond its own code, such as "imports node:fs". A local variable
 * with the name of such a global counts too, which costs a replay and never a verdict.
 */
export function findWayOut({ parseAst }: Pick<typeof Vite, 'parseAst'>, code: string): string | undefined {
  return searchNode(parseAst(code) as unknown as SyntaxNode)
}
