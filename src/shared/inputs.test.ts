import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { beforeEach, expect, test } from 'vitest'
import { areCurrent, currentHash, inputFiles, isAffectedBy, reasonsNotToCache, unfollowed } from './inputs.ts'
import { absolutePath } from './paths.ts'

let root
beforeEach(() => {
  root = mkdtempSync(join(tmpdir(), 'inputs-'))
  mkdirSync(join(root, 'data/deep'), { recursive: true })
  writeFileSync(join(root, 'data/a.ts'), "import './b'\nlet a = 1")
  return () => rmSync(root, { recursive: true })
})

const look = (...inputs) => Object.fromEntries(inputs.map((input) => [input, currentHash(root, input)]))

test.each([
  ['file:data/a.ts', 'data/a.ts', '', true],
  ['file:data/b.ts', 'data/b.ts', '', true],
  ['file:data/a.ts', 'data/b.ts', '', false],
  ['folder:data', 'data/b.ts', '', true],
  ['folder:', 'b.ts', '', true],
  ['folder:data', 'data/a.ts', '', false],
  ['folder:data', 'data/deep/b.ts', '', false],
  ['tree:data', 'data/deep/b.ts', '', true],
  ['access:data/b.ts', 'data/b.ts', '', true],
  ['access:data/a.ts', 'data/a.ts', '', false],
  ['stat:data/a.ts', 'data/a.ts', '', true],
  ['outline:data/a.ts', 'data/a.ts', 'import "./b"\nlet a = 2 // @global, from "./c"', false],
  ['outline:data/a.ts', 'data/a.ts', "import './b'\n@global let a = 1", true],
  ['outline:data/a.ts', 'data/a.ts', "import './b'\nexport * from './c'", true],
])('%s after a write to %s of %j is stale: %s', (input, file, text, isStale) => {
  const inputs = look(input)
  expect(areCurrent(root, inputs)).toBe(true)
  writeFileSync(join(root, file), text)
  expect(areCurrent(root, inputs)).toBe(!isStale)
  expect(isAffectedBy(root, inputs, join(root, file))).toBe(isStale)
})

test('lists the files among the inputs', () => {
  const inputs = look(
    'file:data/a.ts',
    'stat:data/a.ts',
    'access:absent',
    'access:data',
    'folder:data',
    'env:PATH',
  )
  expect(inputFiles(root, inputs, true)).toEqual([absolutePath(root, 'data/a.ts')])
  expect(inputFiles(root, inputs, false)).toEqual(
    ['data/a.ts', 'absent'].map((file) => absolutePath(root, file)),
  )
})

test('keeps the reasons not to cache', () => {
  expect(reasonsNotToCache({ ...look('env:PATH'), ...unfollowed('it imported node:net') })).toEqual([
    'it imported node:net',
  ])
})
