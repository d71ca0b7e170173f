import type { CounterMap } from '../../native/coverage/index.ts'
import type { BuildRequest, Failure } from '../../protocol.ts'
import type { CodeMap } from './artifact.ts'
import type { Inputs } from './inputs.ts'

/** Asks for the program that `asc` would write, with its bindings. `file` is the entry. */
export interface ShippedRequest extends BuildRequest {
  /** Relative to the root. */
  outFile: string
  /** Leaves room for the pass that records positions for WebKit. */
  tracksPositions: boolean
}

export const isShipped = (request: BuildRequest): request is ShippedRequest => 'outFile' in request

export interface ShippedArtifact {
  wasm: Uint8Array
  /** The JavaScript that asc generated. */
  glue: string
  code: CodeMap
  counters?: CounterMap
}

export type ShippedBuild = { inputs: Inputs } & ({ artifact: ShippedArtifact } | { failure: Failure })
