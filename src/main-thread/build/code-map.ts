import { type SourceMapSegment, decode } from '@jridgewell/sourcemap-codec'
import { LIBRARY } from '../../../native/asc/index.ts'
import type { LineStart } from '../../../native/binary/index.ts'
import type { Frame, Position } from '../../../protocol.ts'
import { absolutePath } from '../../shared/paths.ts'
import type { CodeMap } from '../../shared/artifact.ts'

type Segment = [offset: number, source: number, line: number, column: number]

/** The mapped offsets that belong to the user's code, in order. */
export function usersSegments({ mappings, sources }: Omit<CodeMap, 'functions'>): Segment[] {
  return decode(mappings)[0].filter(
    (segment): segment is Segment => segment.length > 1 && sources[segment[1]!].isUsers,
  )
}

/** `assembly/shapes/Circle#get:area` is `Circle#area`; callbacks and top-level code have no name. */
function displayName(internalName: string): string {
  const name = internalName.replace(/[\\%]([0-9a-f]{2})/gi, (_, hex) =>
    String.fromCharCode(parseInt(hex, 16)),
  )
  if (name.startsWith('start:') || /~anonymous\|\d+$/.test(name)) return ''
  const plain = name
    .replace(/<.*>/, '')
    .replace(/@\w+$/, '')
    .replace(/[gs]et:/, '')
  return plain.slice(plain.lastIndexOf('/') + 1)
}

/** Where each line of the user's begins, and where code begins that has no such line. */
export function lineStarts({ mappings, sources }: Omit<CodeMap, 'functions'>): LineStart[] {
  return decode(mappings)[0].map(([offset, source, line]) => ({
    offset,
    line: source !== undefined && sources[source].isUsers ? `${source}:${line}` : undefined,
  }))
}

/**
 * Turns an engine's frames into places in the user's files. A frame is left out if it is in a library, or if
 * its instruction has no place: the place of an instruction nearby may be in any line or function.
 */
export function createLocator(root: string, code: CodeMap): (stack: Frame[]) => Position[] {
  const [segments] = decode(code.mappings)
  const files = code.sources.map(({ path, isUsers }) => isUsers && absolutePath(root, path))

  function segmentAt(offset: number): SourceMapSegment | undefined {
    let [low, high] = [0, segments.length]
    while (low < high) {
      const middle = (low + high) >>> 1
      if (segments[middle][0] <= offset) low = middle + 1
      else high = middle
    }
    return segments[low - 1]
  }

  function locate({ functionIndex, offset }: Frame): Position[] {
    const range = code.functions[functionIndex]
    // The optimiser may have inlined the user's code into a matcher, but the matcher's caller is what counts.
    if (!range || range.name.startsWith(LIBRARY) || offset >= range.end) return []
    const segment = segmentAt(offset)
    if (!segment || segment.length === 1 || segment[0] < range.start) return []
    const [, source, line, column] = segment
    const file = files[source]
    return file ? [{ name: displayName(range.name), file, line: line + 1, column: column + 1 }] : []
  }

  // A library function that could have been inlined has the place of its call, which need not be shown twice.
  const repeats = (place: Position, caller: Position | undefined): boolean =>
    place.file === caller?.file && place.line === caller.line && place.column === caller.column

  return (stack) => stack.flatMap(locate).filter((place, index, all) => !repeats(place, all[index + 1]))
}
