import { once } from 'node:events'
import { request, type IncomingMessage } from 'node:http'
import { createServer, type AddressInfo } from 'node:net'
import { json } from 'node:stream/consumers'
import { setTimeout as delay } from 'node:timers/promises'

export const LOOPBACK = '127.0.0.1'

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, LOOPBACK)
  await once(server, 'listening')
  const { port } = server.address() as AddressInfo
  await once(server.close(), 'close')
  return port
}

/** Sends one W3C WebDriver command: a POST when it has a body, else a GET. */
export async function sendCommand<Value>(port: number, path: string, body?: object): Promise<Value> {
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    const method = body ? 'POST' : 'GET'
    const headers = { 'content-type': 'application/json' }
    request({ host: LOOPBACK, port, path, method, headers, agent: false }, resolve)
      .on('error', reject)
      .end(body && JSON.stringify(body))
  })
  const { value } = (await json(response)) as { value: Value & { error: string; message: string } }
  if (response.statusCode !== 200) throw new Error(`${value.message} (${value.error})`)
  return value
}

/** A driver prints nothing when it is ready, so this asks until it answers. */
export async function waitForDriver(port: number, signal: AbortSignal): Promise<void> {
  while (!(await sendCommand(port, '/status').catch(() => false))) await delay(10, undefined, { signal })
}
