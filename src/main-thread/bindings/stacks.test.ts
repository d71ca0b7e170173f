import { encode } from '@jridgewell/sourcemap-codec'
import { expect, test } from 'vitest'
import { mapStacks } from './stacks.ts'

const NAME = 'as_0123456789ab'
const code = {
  sources: [{ path: 'a.ts', isUsers: true }],
  mappings: encode([
    [
      [0x12, 0, 2, 0],
      [0x18, 0, 4, 6],
      [0x19, 0, 5, 0],
    ],
  ]),
  functions: { 1: { name: 'a/f', start: 0x10, end: 0x20 }, 2: { name: '~lib/g', start: 0x20, end: 0x30 } },
}
const sources = {
  buildNamed: (name) => (name === NAME ? { root: '/my app (1)', code } : undefined),
  isGenerated: (path) => path === '/my app (1)/glue.js',
  codeFrame: ({ line }) => `line ${line}`,
}

function mapped(frames, message = 'trap') {
  const error = { message, stack: frames.join('\n') }
  mapStacks({ cause: error }, sources)
  return [error.stack, error.codeFrame]
}

test.each([
  [
    'V8',
    `    at ${NAME}.a/f (wasm://wasm/${NAME}-de369aba:wasm-function[1]:0x18)`,
    '    at f (/my app (1)/a.ts:5:7)',
  ],
  ['Vitest 3.2', `    at a/f (wasm://wasm/${NAME}-de369aba:1:25)`, '    at f (/my app (1)/a.ts:5:7)'],
  [
    'Firefox',
    `${NAME}.a/f@http://localhost/x.js line 6 > WebAssembly.compile:wasm-function[1]:0x18`,
    'f@/my app (1)/a.ts:5:7',
  ],
  ['WebKit', `(null)@${NAME}:wasm-function[1]:0x18`, 'f@/my app (1)/a.ts:5:7'],
])('maps a frame of %s', (_, frame, expected) => {
  expect(mapped([frame, frame])).toEqual([expected, 'line 5'])
})

test('leaves out a line that is not known, unless an abort states it', () => {
  for (const frame of [`f@${NAME}:wasm-function[1]`, `g@${NAME}:wasm-function[2]:0x18`]) {
    expect(mapped([frame])).toEqual(['', undefined])
    expect(mapped([frame], 'no in a.ts:9:2')).toEqual(['@/my app (1)/a.ts:9:2', 'line 9'])
  }
})

test("drops the glue's frames, and keeps those of other modules", () => {
  const others = [
    'Error: trap',
    '    at wasm://wasm/c9d28ea6:wasm-function[1]:0x18',
    '    at /my app (1)/a.test.js:1:1',
  ]
  const glue = [
    '    at f (/my app (1)/glue.js:3:1)',
    '    at http://localhost:1/my%20app%20(1)/glue.js?t=1:3:1',
  ]
  expect(mapped([...others, ...glue])).toEqual([others.join('\n'), undefined])
})
