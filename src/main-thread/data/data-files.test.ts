import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { DataFiles, hashOf } from './data-files.ts'
import { Readers } from './readers.ts'

const DEFAULT = ['**/{fixtures,__fixtures__}/**']

/** A root with a name like a glob, inside a folder that is itself named `fixtures`. */
function createDisk() {
  const top = realpathSync(mkdtempSync(join(tmpdir(), 'data-')))
  onTestFinished(() => rmSync(top, { recursive: true }))
  const root = join(top, 'fixtures', 'my (copy) [1]')
  const write = (path, content = path) => {
    mkdirSync(dirname(join(root, path)), { recursive: true })
    writeFileSync(join(root, path), content)
  }
  const link = (path, target) => {
    rmSync(join(root, path), { force: true })
    symlinkSync(target, join(root, path))
  }
  const paths = [
    'a/fixtures/one',
    'a/fixtures/.two',
    'a/code.ts',
    'b/code.ts',
    'secret/key',
    '../near',
    '../fixtures/far',
  ]
  for (const path of [...paths, 'node_modules/p/fixtures/theirs']) write(path)
  link('a/fixtures/good', 'one')
  link('a/fixtures/bad', '../../secret/key')
  link('a/fixtures/out', '../../secret')
  link('a/fixtures/up', '../../..')
  link('a/fixtures/loop', '.')
  link('a/fixtures/dangling', 'nothing')
  return { root, write, link }
}

const read = (files, path) => {
  const found = files.find(`read:${path}`)
  return found.fault ?? String(found.bytes)
}
const walk = (files, folder = '') =>
  files.find(`list:${folder}`).entries.flatMap(([name, kind]) => {
    const path = folder ? `${folder}/${name}` : name
    return kind === 'file' ? [path] : walk(files, path)
  })

test('reads what the option allows, and nothing through a link or from above', () => {
  const files = new DataFiles(createDisk().root, DEFAULT)
  expect(read(files, 'a/fixtures/.two')).toBe('a/fixtures/.two')
  expect(read(files, 'a/fixtures/good')).toBe('a/fixtures/one')
  expect(read(files, 'a/fixtures/dangling')).toContain('does not exist')
  for (const path of [
    'secret/key',
    'secret/none',
    '../near',
    '../fixtures/far',
    'node_modules/p/fixtures/theirs',
    '',
  ])
    expect(read(files, path)).toContain('is outside the "files" option')
  for (const path of ['bad', 'out/key', 'up/near', 'up/fixtures/far'])
    expect(read(files, `a/fixtures/${path}`)).toMatch(/links to .* outside the "files" option/)
})

test('lists the same files, and only the folders that lead to them', () => {
  const files = new DataFiles(createDisk().root, DEFAULT)
  expect(walk(files)).toEqual(['a/fixtures/.two', 'a/fixtures/good', 'a/fixtures/one'])
  expect(files.find('list:').entries).toEqual([['a', 'folder']])
  for (const folder of ['secret', 'a/fixtures/out', '../fixtures', '../..'])
    expect(files.find(`list:${folder}`).entries.filter(([, kind]) => kind === 'file')).toEqual([])
})

test('a pattern may be absolute, negated, above the root or in a package', () => {
  const { root } = createDisk()
  const patterns = [
    `${root}/secret/*`,
    './b/**',
    join(root, '../near'),
    '../fixtures/*',
    'node_modules/p/**',
    'a/**',
    '!a/fixtures',
  ]
  const files = new DataFiles(root, patterns)
  for (const path of [
    'secret/key',
    'b/code.ts',
    '../near',
    '../fixtures/far',
    'node_modules/p/fixtures/theirs',
  ])
    expect(read(files, path)).toBe(path)
  expect(walk(files)).toEqual(['a/code.ts', 'b/code.ts', 'node_modules/p/fixtures/theirs', 'secret/key'])
  expect(walk(new DataFiles(root, []))).toEqual([])
})

test('the pattern that a refusal suggests allows that file alone', () => {
  const { root, write } = createDisk()
  for (const path of ['odd [ab] (1)/*.{x,y}', '!a', '../b (2)']) {
    write(path)
    const [, pattern] = /add (".*") to/.exec(read(new DataFiles(root, DEFAULT), path))
    const files = new DataFiles(root, [JSON.parse(pattern)])
    expect(read(files, path)).toBe(path)
    expect(read(files, 'odd a (1)/c.x')).toContain('is outside')
  }
})

test.each([
  ['read:a/fixtures/one', 'change', 'a/fixtures/one', ({ write }) => write('a/fixtures/one', 'new')],
  ['read:a/fixtures/good', 'change', 'a/fixtures/one', ({ write }) => write('a/fixtures/one', 'new')],
  ['read:a/fixtures/good', 'change', 'a/fixtures/good', ({ link }) => link('a/fixtures/good', '.two')],
  ['read:a/fixtures/dangling', 'add', 'a/fixtures/nothing', ({ write }) => write('a/fixtures/nothing')],
  ['list:', 'add', 'b/fixtures/new', ({ write }) => write('b/fixtures/new')],
])('%s is stale after the %s of %s', (lookup, event, path, change) => {
  const disk = createDisk()
  const files = new DataFiles(disk.root, DEFAULT)
  const reads = { [lookup]: hashOf(files.find(lookup)) }
  const readers = new Readers(files, { add() {} })
  readers.note('test.ts', lookup, reads[lookup])

  disk.write('b/other.ts')
  expect([files.areCurrent(reads), readers.affectedBy('add', join(disk.root, 'b/other.ts'))]).toEqual([
    true,
    [],
  ])
  change(disk)
  expect([files.areCurrent(reads), readers.affectedBy(event, join(disk.root, path))]).toEqual([
    false,
    ['test.ts'],
  ])
})
