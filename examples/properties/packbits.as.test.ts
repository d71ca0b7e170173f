import { Gen, expect, test } from 'vitest-browser-assemblyscript/assembly'
import { decode, encode } from './packbits'

const bytesOf = (text: string): Uint8Array => Uint8Array.wrap(String.UTF8.encode(text))

test.each(['', 'a', 'abc', 'aaaaabccc', 'z'.repeat(100)], 'example %# survives', (text) => {
  expect(decode(encode(bytesOf(text)))).toEqual(bytesOf(text))
})

test.prop('any input can be decoded', (g: Gen) => {
  const packed = g.bytes()
  expect(decode(packed).length).toBeLessThanOrEqual(64 * packed.length)
})

// This one fails on purpose. It finds the bug that the examples miss, and shrinks it to a run of 129 zeros.
test.prop('round trip', (g: Gen) => {
  const data = g.bytes()
  expect(decode(encode(data))).toEqual(data)
})
