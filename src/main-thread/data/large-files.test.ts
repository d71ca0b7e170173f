import { mkdtempSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { readKeeping } from './large-files.ts'

test('a large file is kept once it has settled, and until it changes', () => {
  const folder = mkdtempSync(join(tmpdir(), 'large-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const file = join(folder, 'large')
  const read = (age) => {
    const stats = statSync(file, { bigint: true })
    return readKeeping(file, stats, Number(stats.ctimeMs) + age)
  }

  writeFileSync(file, Buffer.alloc(2 ** 20, 1))
  expect(read(1000) === read(1000)).toBe(false)
  expect(read(60_000) === read(60_000)).toBe(true)
  writeFileSync(file, Buffer.alloc(2 ** 20, 2))
  utimesSync(file, 1, 1)
  expect(read(60_000).at(-1)).toBe(2)
})
