// What the compile threads, the main thread and JavaScript tests agree on for the `bindings` option.
// JavaScript tests also run in browsers, so this file imports only types.

/** The import module of a shipped build's coverage counters, each a global named by its number. */
export const COUNTERS_MODULE = 'vitest:counters'

/** The custom section that marks a binary as ours. It holds the build's name. */
export const NAME_SECTION = 'vitest:build'

/** The key, in the `meta` of a test file, under which its `Usage` travels to the main thread. */
export const USAGE_KEY = 'vitest:assemblyscript'

/** One build, as the generated modules hand it to the code in `src/javascript-test/`. */
export interface Payload {
  /** The binary's module name, which every engine prints in its stacks. */
  name: string
  /** The absolute path of the `.wasm` file that it stands for. */
  file: string
  base64: string
  /** A copy that records its positions, when one of the project's browsers is WebKit. */
  webkitBase64?: string
  hasCounters: boolean
}

/** An error as JavaScript tests throw it and report it. */
export interface PlainError {
  name: string
  message: string
  stack: string
}

/** What one JavaScript test file did with the builds. */
export interface Usage {
  /** Hits by build name and counter. */
  counts: Record<string, Record<number, number>>
  /** Errors that fail the file even if its code caught them. */
  faults: PlainError[]
}
