import { expect, test, vi } from 'vitest'
import { Counts } from './counts.ts'
import { Sources } from './sources.ts'

// The code under test sees Windows' paths, and a network share on which one source exists.
vi.mock('node:path', async (original) => {
  const { win32 } = await original()
  return { ...win32, default: win32 }
})
vi.mock('tinyglobby', () => ({ glob: async () => ['assembly/a.ts'] }))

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
