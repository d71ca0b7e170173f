import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseStack } from './stack.ts'

const URL = 'http://127.0.0.1:1/a/module.wasm'
const frames = fc.array(fc.record({ functionIndex: fc.nat(100_000), offset: fc.nat(2 ** 30) }), {
  maxLength: 8,
})
// Text that looks like a frame, in messages and in function names.
const piece = fc.oneof(fc.string(), fc.constantFrom('wasm-function[9]:0x9', '@', ' (', ')', ': '))
const name = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join(''))
const message = fc
  .array(fc.oneof(piece, fc.constant('\n')), { maxLength: 6 })
  .map((pieces) => pieces.join(''))
const place = ({ functionIndex, offset }) => `${URL}:wasm-function[${functionIndex}]:0x${offset.toString(16)}`

const ENGINES = {
  V8: (all, text, named) =>
    [
      text ? `Error: ${text}` : 'Error',
      `    at abort (${URL}.js:1:2)`,
      ...all.map((each) => (named ? `    at ${named} (${place(each)})` : `    at ${place(each)}`)),
    ].join('\n'),
  SpiderMonkey: (all, _, named) =>
    [`abort@${URL}.js:1:2`, ...all.map((each) => `${named}@${place(each)}`), ''].join('\n'),
}

test.each(Object.entries(ENGINES))(
  'reads the frames of %s, whatever the message and names hold',
  (_, print) => {
    fc.assert(
      fc.property(frames, message, name, (all, text, named) => {
        expect(parseStack({ stack: print(all, text, named), message: text })).toEqual(all)
      }),
      { seed: 1, numRuns: 500 },
    )
  },
)

test.each([
  ['<?>.wasm-function[12]@[wasm code]', 'older'],
  ['12@wasm-function[12]', 'newer'],
])('reads %s, of %s JavaScriptCore', (line) => {
  expect(parseStack({ stack: `abort@${URL}.js:1:2\n${line}\nrun@[native code]` })).toEqual([
    { functionIndex: 12, offset: undefined },
  ])
})
