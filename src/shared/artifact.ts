import type { FunctionRange } from '../../native/binary/index.ts'
import type { CounterMap } from '../../native/coverage/index.ts'
import type { Failure, ModuleInfo } from '../../protocol.ts'
import type { Inputs } from './inputs.ts'

export interface CodeSource {
  /** Relative to the root if it is the user's; otherwise asc's own name for it. */
  path: string
  isUsers: boolean
}

/** From offsets in the binary to places in the sources. */
export interface CodeMap {
  sources: CodeSource[]
  /** As in a source map. */
  mappings: string
  functions: Record<number, FunctionRange>
}

/** One test file, compiled for all engines. It holds no absolute path, so a cache of them can move. */
export interface Artifact {
  wasm: Uint8Array

  info: ModuleInfo
  code: CodeMap
  /** A benchmark is not: nothing may slow it. */
  isInstrumented: boolean
  /** It has snapshots or screenshots, whose files only one engine at a time may use. */
  storesFiles: boolean
  /** It may read data files, through the test API or WASI. */
  readsFiles?: boolean
  /** For each module that its glue imports from, a package's name or `./` and a path from the root. */
  glueModules?: Record<string, string>
  counters?: CounterMap
}

export type Build = { inputs: Inputs } & ({ artifact: Artifact } | { failure: Failure })
