import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { type ServerResponse, createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import type { DrivenPage, Launch } from '../launch/drivers/driver.ts'
import { FIREFOX_ENVIRONMENT, createProfile } from '../launch/drivers/firefox.ts'

/** A request that is never answered must not time out. */
const PREFS = { 'network.http.response.timeout': 0 }

/** An address that is good for one request. The page's own has a secret, which a command line would show to all. */
async function openDoor({ scope }: Launch): Promise<{ url: string; visitor: Promise<ServerResponse> }> {
  const path = `/${randomUUID()}`
  const server = createServer().listen(0, '127.0.0.1')
  scope.onClose(async () => server.close().closeAllConnections())
  const visitor = new Promise<ServerResponse>((arrive) =>
    server.on('request', (request, response) => {
      if (request.url !== path) return void response.writeHead(403).end()
      server.close()
      arrive(response)
    }),
  )
  await once(server, 'listening')
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`, visitor }
}

/**
 * For `--screenshot`, Firefox opens a page with no browser window around it, which saves two thirds of its start.
 * It would take the picture and quit once the page has loaded, so `#hold` tells the page never to finish loading.
 */
export async function startFirefox(launch: Launch): Promise<Omit<DrivenPage, 'screenshot'>> {
  const { installation, env, scope } = launch
  const profile = createProfile({ ...launch, options: { firefoxUserPrefs: PREFS } })
  const { url, visitor } = await openDoor(launch)
  const args = [
    '--no-remote',
    '--profile',
    profile,
    '--headless',
    '--screenshot',
    join(scope.directory, 'page.png'),
    url,
  ]
  scope.spawn(installation.executablePath!, args, { ...FIREFOX_ENVIRONMENT, ...env })

  const response = await visitor
  const [, version] = /LastVersion=([\d.]+)/.exec(readFileSync(join(profile, 'compatibility.ini'), 'utf8'))!
  return {
    version: `Firefox ${version}`,
    open: async (page) =>
      void response.writeHead(302, { Location: `${page}#hold`, Connection: 'close' }).end(),
  }
}
