import { randomBytes } from 'node:crypto'
import { chromium } from 'playwright'
import { expect, onTestFinished, test } from 'vitest'
import { ENGINES, config, createProject, verdicts } from '../run.ts'
import { chromiumPath } from '../support/chromium.ts'

const SIZE = 50_000_000

/** Goes in the config, and prints a line for each answer of the runner's server that is as large as the file. */
const COUNT_TRANSFERS = `import { subscribe } from 'node:diagnostics_channel'
const counted = new WeakMap()
subscribe('http.server.response.finish', ({ socket }) => {
  if (socket.bytesWritten - (counted.get(socket) ?? 0) >= ${SIZE}) console.error('transferred')
  counted.set(socket, socket.bytesWritten)
})
`

test('a 50 MB file reaches every engine, and crosses to each browser once', async () => {
  const server = await chromium.launchServer({ executablePath: await chromiumPath(), host: '127.0.0.1' })
  onTestFinished(() => server.close())
  const engines = [...ENGINES, { engine: 'chromium', name: 'remote', connect: server.wsEndpoint() }]
  const bytes = randomBytes(SIZE)
  const sum = new Uint32Array(bytes.buffer).reduce(
    (total, word, index) => (total + Math.imul(word, index + 1)) | 0,
    0,
  )
  const reader = `test.each<i32>([1, 2], 'reads %i', (_) => {
    const words = Int32Array.wrap(readBytes('fixtures/large.bin').buffer)
    let sum = 0
    for (let index = 0; index < words.length; index++) sum += words[index] * (index + 1)
    expect(sum).toBe(${sum})
  }, TestOptions.timeout(60_000))`
  const result = await createProject({
    files: {
      // With an imports module, each test file has a worker of its own.
      'vitest.config.ts': COUNT_TRANSFERS + config({ engines, imports: 'imports.js', globals: true }),
      'imports.js': 'export default () => ({})',
      'fixtures/large.bin': bytes,
      'a.as.test.ts': reader,
      'b.as.test.ts': reader,
    },
  }).run(['--maxWorkers=2'])

  expect(
    verdicts(result).filter((line) => line.endsWith('passed')),
    result.output,
  ).toHaveLength(4 * engines.length)
  expect(result.output.match(/^transferred$/gm)).toHaveLength(engines.length - 1)
})
