import * as host from './internal/vitest'

/** A new copy of a data file's bytes. The path is relative to the test file, and the `files` option must allow it. */
export function readBytes(path: string): Uint8Array {
  return Uint8Array.wrap(host.readBytes(path))
}

/** A data file's text, from UTF-8 or UTF-16, without its byte-order mark and with its own line ends. */
export function readText(path: string): string {
  return host.readText(path)
}
