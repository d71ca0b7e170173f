import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { patiently } from './write-atomically.ts'

const built = new URL('../../dist/src/shared/write-atomically.js', import.meta.url)
const SIZE = 4 << 20

test('a writer that is killed leaves a whole file', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'atomic-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const file = join(folder, 'baseline')
  const script = `const { writeAtomically } = await import('${built}')
    for (let round = 0; round < 500; round++) { writeAtomically(process.argv[1], Buffer.alloc(${SIZE}, round)); console.log() }`

  for (let delay = 0; delay < 8; delay++) {
    const writer = spawn(process.execPath, ['--input-type=module', '-e', script, file])
    await once(writer.stdout, 'data')
    setTimeout(() => writer.kill('SIGKILL'), delay)
    await once(writer, 'close')
    const content = readFileSync(file)
    expect(content.equals(Buffer.alloc(SIZE, content[0]))).toBe(true)
  }
})

test.for([
  { platform: 'win32', code: 'EPERM', refusals: 3, tries: 4, isThrown: false },
  { platform: 'win32', code: 'EACCES', refusals: 1, tries: 2, isThrown: false },
  { platform: 'win32', code: 'EBUSY', refusals: Infinity, tries: 13, isThrown: true },
  { platform: 'win32', code: 'ENOSPC', refusals: 1, tries: 1, isThrown: true },
  { platform: 'linux', code: 'EPERM', refusals: 1, tries: 1, isThrown: true },
])(
  'a rename that $platform refuses with $code is tried $tries times',
  ({ platform, code, refusals, tries, isThrown }) => {
    const wait = vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out')
    onTestFinished(() => wait.mockRestore())
    const rename = vi.fn(() => {
      if (rename.mock.calls.length <= refusals) throw Object.assign(new Error(code), { code })
    })
    if (isThrown) expect(() => patiently(rename, platform)).toThrow(code)
    else patiently(rename, platform)
    expect(rename).toHaveBeenCalledTimes(tries)
    expect(wait).toHaveBeenCalledTimes(tries - 1)
  },
)
