import { decode } from '@jridgewell/sourcemap-codec'
import { LIBRARY } from '../../../native/asc/index.ts'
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

/** Turns an engine's frames into places in the user's files, dropping those of libraries. */
export function createLocator(root: string, code: CodeMap): (stack: Frame[]) => Position[] {
  const segments = usersSegments(code)
  const files = code.sources.map(({ path }) => absolutePath(root, path))

  function indexAfter(offset: number): number {
    let [low, high] = [0, segments.length]
    while (low < high) {
      const middle = (low + high) >>> 1
      if (segments[middle][0] <= offset) low = middle + 1
      else high = middle
    }
    return low
  }

  function locate({ functionIndex, offset }: Frame): Position[] {
    const range = code.functions[functionIndex]
    // The optimiser may have inlined the user's code into a matcher, but the matcher's caller is what counts.
    if (!range || range.name.startsWith(LIBRARY)) return []
    // The last of the user's segments stands for library code inlined after it; a prologue takes the first.
    const after = indexAfter(offset >= range.start && offset < range.end ? offset : range.start)
    const segment = [segments[after - 1], segments[after]].find(
      (each) => each && each[0] >= range.start && each[0] < range.end,
    )
    if (!segment) return []
    return [
      {
        name: displayName(range.name),
        file: files[segment[1]],
        line: segment[2] + 1,
        column: segment[3] + 1,
      },
    ]
  }

  return (stack) => stack.flatMap(locate)
}
