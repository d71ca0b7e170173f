import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { build } from 'vite'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { usePrivateTmpdir } from './fixtures/private-tmpdir.ts'

const outDir = mkdtempSync(join(tmpdir(), 'host-'))

beforeAll(async () => {
  await build({
    configFile: false,
    logLevel: 'error',
    ssr: { noExternal: true },
    build: {
      ssr: join(import.meta.dirname, 'fixtures/host.ts'),
      outDir,
      rollupOptions: { output: { entryFileNames: 'host.mjs', chunkFileNames: '[name].mjs' } },
    },
  })
})
afterAll(() => rmSync(outDir, { recursive: true }))

function startHost(...args: string[]) {
  const host = spawn(process.execPath, [join(outDir, 'host.mjs'), ...args], { detached: true })
  onTestFinished(() => void host.kill())
  const failed = once(host.stderr, 'data').then(([text]) => Promise.reject(new Error(String(text))))
  const ready = Promise.race([once(host.stdout, 'data'), failed])
  ready.catch(() => {})
  return { host, ready, ended: once(host, 'exit') }
}

test('process.exit() leaves nothing', async () => {
  const tmp = usePrivateTmpdir()
  const { host, ready, ended } = startHost()
  await ready
  host.stdin.write('exit')
  expect(await ended).toEqual([3, null])
  await tmp.expectNothingLeft()
})

test('Ctrl-C during launch leaves nothing, and still ends the process', async () => {
  const tmp = usePrivateTmpdir()
  const { host, ended } = startHost()
  await expect.poll(() => tmp.processes().length, { timeout: 60_000 }).toBeGreaterThan(8)
  process.kill(-host.pid!, 'SIGINT')
  expect(await ended).toEqual([null, 'SIGINT'])
  await tmp.expectNothingLeft()
})

test("SIGTERM during launch leaves nothing, and the host's own handler picks the exit code", async () => {
  const tmp = usePrivateTmpdir()
  const { host, ended } = startHost('--handle-signals')
  await expect.poll(() => tmp.processes().length, { timeout: 60_000 }).toBeGreaterThan(2)
  host.kill('SIGTERM')
  expect(await ended).toEqual([7, null])
  await tmp.expectNothingLeft()
})
