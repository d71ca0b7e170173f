import { decode, encode } from '@jridgewell/sourcemap-codec'
import { prepareBinary } from '../../native/binary/index.ts'
import type { ModuleInfo } from '../../protocol.ts'
import type { Artifact, CodeSource } from '../shared/artifact.ts'

export interface Compiled {
  wasm: Uint8Array
  mappings: string
  sources: CodeSource[]
  reflection: Pick<ModuleInfo, 'layouts' | 'spies'>
}

/** Runs the binary passes on what asc wrote, and moves the source map along. */
export function finish({ wasm, mappings, sources, reflection }: Compiled, interruptible: boolean): Artifact {
  const { bytes, move, info, imports, functions } = prepareBinary(wasm, interruptible)
  const decoded = decode(mappings)
  for (const segment of decoded[0]) segment[0] = move(segment[0])

  return {
    wasm: bytes,

    info: { ...info, ...reflection },
    code: { sources, mappings: encode(decoded), functions },
    isInstrumented: interruptible,
    storesFiles: imports.includes('vitest.store'),
  }
}
