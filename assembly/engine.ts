import * as host from './internal/vitest'

/** `chromium`, `firefox`, `webkit` or `node`. */
export function currentEngine(): string {
  return host.engine()
}

/** Pauses here if DevTools are open, like `debugger` in JavaScript. */
export function debug(): void {
  host.debug()
}
