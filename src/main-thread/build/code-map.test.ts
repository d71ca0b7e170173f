import { encode } from '@jridgewell/sourcemap-codec'
import { expect, test } from 'vitest'
import { absolutePath } from '../../shared/paths.ts'
import { createLocator, lineStarts } from './code-map.ts'

const [USERS, OTHER, LIBRARY] = [0, 1, 2]
const code = {
  sources: [
    { path: 'a.ts', isUsers: true },
    { path: 'b.ts', isUsers: true },
    { path: '~lib/map.ts', isUsers: false },
  ],
  // prettier-ignore
  mappings: encode([[
    [12, USERS, 3, 2], [20, OTHER, 8, 0], [24, LIBRARY, 50, 0], [28], [32, USERS, 4, 6],
    [45, USERS, 9, 0],
    [62, USERS, 1, 0],
  ]]),
  functions: {
    1: { name: 'a/f', start: 10, end: 40 },
    2: { name: 'a/g', start: 40, end: 60 },
    3: { name: '~lib/vitest-browser-assemblyscript/assembly/expect/toBe', start: 60, end: 70 },
  },
}
const locate = (functionIndex, offset, map = code) => createLocator('/root', map)([{ functionIndex, offset }])

test.each([
  [12, 'a.ts', 4, 3],
  [19, 'a.ts', 4, 3],
  [20, 'b.ts', 9, 1],
  [39, 'a.ts', 5, 7],
])('offset %i is in %s:%i:%i', (offset, file, line, column) => {
  expect(locate(1, offset)).toEqual([{ name: 'f', file: absolutePath('/root', file), line, column }])
})

test.each([
  ['in inlined library code', 1, 25],
  ['in code with no place', 1, 30],
  ['before the first place of the module', 1, 10],
  ['before the first place of its function', 2, 42],
  ['whose offset belongs to a later function', 1, 46],
  ['whose offset belongs to an earlier function', 2, 33],
  ['with no offset', 2, 0],
  ['in a matcher', 3, 63],
  ['of an import', 0, 12],
])('a frame %s is left out', (_, functionIndex, offset) => {
  expect(locate(functionIndex, offset)).toEqual([])
})

test.each([
  ['assembly/shapes/Circle#get:area', 'Circle#area'],
  ['assembly/sort/sort<~lib/string/String>@varargs', 'sort'],
  ['start:assembly/a', ''],
  ['assembly/a/f~anonymous|0', ''],
])('%s is shown as "%s"', (name, shown) => {
  const map = { ...code, functions: { 1: { ...code.functions[1], name } } }
  expect(locate(1, 12, map)[0].name).toBe(shown)
})

test('a library function that has the place of its call is shown as that call', () => {
  const map = {
    ...code,
    mappings: encode([
      [
        [12, USERS, 3, 2],
        [45, USERS, 3, 2],
      ],
    ]),
    functions: { ...code.functions, 2: { ...code.functions[2], name: '~lib/map/Map#get' } },
  }
  const stack = [
    { functionIndex: 2, offset: 45 },
    { functionIndex: 1, offset: 12 },
  ]
  expect(createLocator('/root', map)(stack).map(({ name }) => name)).toEqual(['f'])
})

test('line starts mark where the user’s lines end too', () => {
  expect(lineStarts(code).slice(0, 5)).toEqual([
    { offset: 12, line: '0:3' },
    { offset: 20, line: '1:8' },
    { offset: 24, line: undefined },
    { offset: 28, line: undefined },
    { offset: 32, line: '0:4' },
  ])
})
