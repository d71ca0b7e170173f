// PackBits, the run-length code of TIFF. A header from 0 to 127 is followed by that many bytes and one more.
// One from 129 to 255 is followed by a byte that stands 257 - header times. 128 means nothing.

/** The planted bug: the longest run that a header can hold is 128. */
const MAX_RUN = 129
const MAX_LITERALS = 128

function runAt(data: Uint8Array, start: i32): i32 {
  let length = 1
  while (length < MAX_RUN && start + length < data.length && data[start + length] == data[start]) length++
  return length
}

function toBytes(items: u8[]): Uint8Array {
  const bytes = new Uint8Array(items.length)
  bytes.set(items)
  return bytes
}

export function encode(data: Uint8Array): Uint8Array {
  const packed = new Array<u8>()
  for (let at = 0; at < data.length;) {
    const run = runAt(data, at)
    if (run > 1) {
      packed.push(u8(257 - run))
      packed.push(data[at])
      at += run
      continue
    }
    let count = 1
    while (count < MAX_LITERALS && at + count < data.length && runAt(data, at + count) == 1) count++
    packed.push(u8(count - 1))
    for (; count > 0; count--) packed.push(data[at++])
  }
  return toBytes(packed)
}

/** Input that ends too early gives what there is of it. */
export function decode(packed: Uint8Array): Uint8Array {
  const data = new Array<u8>()
  for (let at = 0; at < packed.length - 1;) {
    const header = i32(packed[at++])
    if (header < 128) {
      for (let left = header + 1; left > 0 && at < packed.length; left--) data.push(packed[at++])
    } else if (header > 128) {
      for (let left = 257 - header; left > 0; left--) data.push(packed[at])
      at++
    }
  }
  return toBytes(data)
}
