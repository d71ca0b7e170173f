import { win32 } from 'node:path'
import { expect, test } from 'vitest'
import { absolutePath, isInPackage, relativePath, slash } from './paths.ts'

test('Windows paths get forward slashes, however they are mixed', () => {
  expect(slash('C:\\a b\\c.ts', win32)).toBe('C:/a b/c.ts')
  expect(relativePath('C:/app', 'c:\\app\\assembly\\a.ts', win32)).toBe('assembly/a.ts')
  expect(absolutePath('C:\\app\\pkg', '../node_modules/a/index.ts', win32)).toBe(
    'C:/app/node_modules/a/index.ts',
  )
})

test('a file on another drive keeps its absolute path', () => {
  expect(absolutePath('C:/app', relativePath('C:/app', 'D:\\lib\\a.ts', win32), win32)).toBe('D:/lib/a.ts')
})

test('only a whole folder name makes a package', () => {
  expect(['../node_modules/a/b.ts', 'my_node_modules/a.ts'].map(isInPackage)).toEqual([true, false])
})
