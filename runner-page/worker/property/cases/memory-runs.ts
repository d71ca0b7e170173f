/** Shorter runs of zeros are not worth a call of their own. */
const BLOCK = 4096

/** A part of a saved memory. One with no bytes is all zeros. */
interface Run {
  start: number
  end: number
  bytes?: Uint8Array
}

const known = new WeakMap<Uint8Array, Run[]>()

/** Most of a memory is zeros, and filling is nearly twice as quick as copying. */
export function runsOf(memory: Uint8Array): Run[] {
  let runs = known.get(memory)
  if (runs) return runs
  runs = []
  for (let start = 0, end = BLOCK; start < memory.length; start = end, end += BLOCK) {
    const isBlank = new Uint32Array(memory.buffer, memory.byteOffset + start, BLOCK / 4).every(
      (word) => word === 0,
    )
    const from = runs.length > 0 && !runs.at(-1)!.bytes === isBlank ? runs.pop()!.start : start
    runs.push({ start: from, end, bytes: isBlank ? undefined : memory.subarray(from, end) })
  }
  known.set(memory, runs)
  return runs
}
