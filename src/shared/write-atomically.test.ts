import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'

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
