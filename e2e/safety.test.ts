import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { request } from 'node:http'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { WebSocket } from 'ws'
import { config, createProject, spec } from './run.ts'

describe('the server', () => {
  let running, url
  beforeAll(async () => {
    running = createProject({
      files: {
        'vitest.config.ts': config({ engines: ['chromium'], imports: 'imports.js' }),
        'imports.js': 'export default () => (console.log(location.href), {})',
        'a.as.test.ts': spec(`test('a', () => {})`),
      },
    }).start(['--watch'])
    url = new URL((await running.nextReport()).test('a').logs.trim())
  })
  afterAll(() => running.stop())

  async function status(path, headers = {}) {
    const [response] = await once(
      request({ host: url.hostname, port: url.port, path, headers }).end(),
      'response',
    )
    response.resume()
    return response.statusCode
  }
  const secret = () => url.pathname.slice(0, url.pathname.lastIndexOf('/'))

  test.runIf(process.platform === 'linux')('listens on loopback alone', () => {
    const port = Number(url.port).toString(16).toUpperCase().padStart(4, '0')
    const listening = ['tcp', 'tcp6'].flatMap(
      (table) =>
        readFileSync(`/proc/net/${table}`, 'utf8').match(new RegExp(`\\w+(?=:${port} \\w+:0000 0A)`, 'g')) ??
        [],
    )
    expect(listening).toEqual(['0100007F'])
  })

  test('needs the secret, its own host and its own origin', async () => {
    expect(await status(url.pathname)).toBe(200)
    expect(await status('/worker.js')).toBe(403)
    expect(await status(`/${'0'.repeat(32)}/worker.js`)).toBe(403)
    expect(await status(url.pathname, { host: `other.example:${url.port}` })).toBe(403)
    expect(await status(url.pathname, { origin: 'http://other.example' })).toBe(403)
  })

  test('serves nothing but the page and the run’s artifacts', async () => {
    for (const path of [
      '../fingerprint',
      '%2e%2e/fingerprint',
      '..%2f..%2fpackage.json',
      'a.as.test.ts',
      'run/imports/0/imports.js',
      'run/__proto__/a/constructor',
      'run',
      '%',
    ]) {
      expect(await status(`${secret()}/${path}`), path).toBe(404)
    }
  })

  test('gives a page’s socket to nobody else', async () => {
    const page = `${secret()}/?page=1`
    for (const [path, options] of [
      ['/?page=1', { origin: url.origin }],
      [page, { origin: 'http://other.example' }],
      [page, { origin: url.origin }],
    ]) {
      const [error] = await once(new WebSocket(`ws://${url.host}${path}`, options), 'error')
      expect(error.message).toContain('403')
    }
  })
})
