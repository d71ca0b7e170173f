import { SourceMapTap } from '../../native/asc/source-map.ts'
import { functionRanges } from '../../native/binary/shipped.ts'
import type { Coverage } from '../../native/coverage/index.ts'
import { LocationTransform } from '../../native/transforms/locations.ts'
import { finishShipped } from '../../native/transforms/shipped.ts'
import type { Failure } from '../../protocol.ts'
import type { ShippedArtifact, ShippedRequest } from '../shared/shipped-build.ts'
import { Compilation } from './compilation.ts'
import type { FileReader } from './file-reader.ts'
import type { Toolchain } from './toolchain.ts'

/** Builds an entry as `asc` would, for JavaScript tests: no test library, and none of its changes to the compiler. */
export async function buildShipped(
  request: ShippedRequest,
  toolchain: Toolchain,
  files: FileReader,
  coverage: Coverage | undefined,
): Promise<{ artifact: ShippedArtifact } | { failure: Failure }> {
  const { file, flags, outFile, tracksPositions } = request
  const map = new SourceMapTap()
  const locations = new LocationTransform(toolchain.as, toolchain.binaryen, files.isUsers, false)
  const last = [locations, map, finishShipped(toolchain.binaryen, tracksPositions)]
  const result = await new Compilation(request, toolchain, files).run({
    args: [`./${file}`, ...flags, '--outFile', outFile, '--sourceMap'],
    first: coverage ? [coverage.first] : [],
    last: coverage ? [coverage.last, ...last] : last,
  })
  if ('failure' in result) return result

  const wasm = result.output.get(outFile) as Uint8Array
  const glue = result.output.get(outFile.replace(/\.wasm$/, '.js'))
  if (typeof glue !== 'string') throw new Error('asc generated no bindings. Set "bindings" to "esm" or "raw"')
  const sources = map.sources.map(({ path, text }) => files.identify(path, text))
  const code = { sources, mappings: map.mappings, functions: functionRanges(wasm) }
  return { artifact: { wasm, glue, code, counters: coverage?.counterMap() } }
}
