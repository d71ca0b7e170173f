import { win32 } from 'node:path'
import { expect, test, vi } from 'vitest'

// The code under test, and no other test's, sees Windows' paths and a network share on which one source exists.
vi.resetModules()
vi.doMock('node:path', () => ({ ...win32, default: win32 }))
vi.doMock('tinyglobby', () => ({ glob: async () => ['assembly/a.ts'] }))
const { Counts } = await import('./counts.ts')
const { Sources } = await import('./sources.ts')
vi.doUnmock('node:path')
vi.doUnmock('tinyglobby')
vi.resetModules()

const sources = new Sources({ root: '\\\\server\\share\\app', sources: ['assembly/**'], testFiles: [] })

test('counts under a UNC root keep the server and the share', () => {
  const counts = new Counts()
  const map = {
    otherFiles: ['../lib/b.ts'],
    files: [{ path: 'assembly/a.ts', firstCounter: 0, items: null }],
  }
  counts.record(sources.root, 'as:node', 'a.as.test.ts', map, {})
  expect([...counts.compiledFiles]).toEqual(['//server/share/lib/b.ts', '//server/share/app/assembly/a.ts'])
})

test('sources under a UNC root are told from files of the same path elsewhere', async () => {
  expect(await sources.list()).toEqual(['//server/share/app/assembly/a.ts'])
  expect(sources.has('//server/share/app/assembly/a.ts')).toBe(true)
  expect(sources.has('//server/other/app/assembly/a.ts')).toBe(false)
})
