const POSITION = '__vitest_position'

type Lookup = (functionIndex: number) => number

/** JavaScriptCore alone puts the line of an error in a property of that name. */
export const isWebKit = (): boolean => Object.hasOwn(new Error(), 'line')

/** A function records one position, which belongs to its innermost frame. Zero means none. */
function addOffsets(error: unknown, name: string, positionOf: Lookup): void {
  if (!(error instanceof Error) || typeof error.stack !== 'string') return
  const seen = new Set<string>()
  const frame = new RegExp(`${name}[:.]wasm-function\\[(\\d+)\\](?:@\\[wasm code\\])?$`, 'gm')
  const stack = error.stack.replace(frame, (_, index: string) => {
    const offset = seen.has(index) ? 0 : positionOf(Number(index))
    seen.add(index)
    return `${name}:wasm-function[${index}]:0x${offset.toString(16)}`
  })
  Reflect.set(error, 'stack', stack)
}

/**
 * WebKit's stacks have no offsets, so its copy of a binary records them. They are written into an
 * error's stack as it leaves an export, before another call can overwrite them.
 */
export function withPositions(instance: WebAssembly.Instance, name: string): WebAssembly.Instance {
  const { [POSITION]: positionOf, ...exports } = instance.exports
  if (!positionOf) return instance

  function apply(target: Function, self: unknown, args: unknown[]): unknown {
    try {
      return Reflect.apply(target, self, args)
    } catch (error) {
      addOffsets(error, name, positionOf as Lookup)
      throw error
    }
  }
  for (const [key, value] of Object.entries(exports))
    if (typeof value === 'function' && isWebKit()) exports[key] = new Proxy(value, { apply })
  return Object.defineProperty(instance, 'exports', { value: Object.freeze(exports) })
}
