export interface StackFrame {
  functionIndex: number
  /** WebKit has none. */
  offset?: number
}

// V8 and SpiderMonkey end a line with `wasm-function[7]:0x1a3`; JavaScriptCore has the index alone.
const WASM_FRAME = /wasm-function\[(\d+)\](?::0x([0-9a-f]+))?(?:\)|@\[wasm code\])?$/gm

/** The WASM frames of an error's stack, in any engine's format. */
export function parseStack({ stack, message }: { stack?: unknown; message?: unknown }): StackFrame[] {
  if (typeof stack !== 'string') return []
  // V8 starts with the message, which may hold anything.
  const header = message ? stack.indexOf(`: ${message}\n`) : -1
  const hasHeader = header >= 0 && !stack.slice(0, header).includes('\n')
  const frames = stack.slice(hasHeader ? header + `: ${message}`.length : 0).matchAll(WASM_FRAME)
  return Array.from(frames, ([, index, offset]) => ({
    functionIndex: Number(index),
    offset: offset === undefined ? undefined : parseInt(offset, 16),
  }))
}
