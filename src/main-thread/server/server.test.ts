import { once } from 'node:events'
import { expect, onTestFinished, test } from 'vitest'
import { WebSocket } from 'ws'
import { Server } from './server.ts'

test('a socket that is still expected is refused to other origins and hosts, and without the secret', async () => {
  const server = await Server.start()
  onTestFinished(() => server.close())
  const page = server.expectPage()
  const { origin, host } = new URL(page.url)
  const address = page.url.replace('http', 'ws')

  for (const [url, options] of [
    [address, { origin: 'http://other.example' }],
    [address, {}],
    [address, { origin, headers: { host: 'other.example' } }],
    [`ws://${host}/?page=1`, { origin }],
  ]) {
    expect((await once(new WebSocket(url, options), 'error'))[0].message).toContain('403')
  }
  await once(new WebSocket(address, { origin }), 'open')
  expect((await page.socket).readyState).toBe(WebSocket.OPEN)
})
