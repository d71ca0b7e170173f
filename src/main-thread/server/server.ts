import { randomBytes, timingSafeEqual } from 'node:crypto'
import { once } from 'node:events'
import { type IncomingMessage, type ServerResponse, createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import sirv from 'sirv'
import { type WebSocket, WebSocketServer } from 'ws'
import { packagePath } from '../../shared/package.ts'

export interface Resource {
  type: string
  /** Gets what follows the `?` of the request. A promise must not reject. */
  content(query: string): Uint8Array | string | Promise<string>
}

const HEADERS = {
  // An isolated page gets shared memory and a precise clock.
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
}
const MAX_MESSAGE = 500 * 2 ** 20

/** Serves the page and what was published, on loopback, to those who know this run's secret. */
export class Server {
  private readonly prefix = Buffer.from(`/${randomBytes(16).toString('hex')}/`)
  private readonly http = createServer((request, response) => this.answer(request, response))
  private readonly sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE })
  private readonly servePage = sirv(packagePath('dist/runner-page'), { dev: true })
  private readonly folders = new Map<string, { version: string; resources: Record<string, Resource> }>()
  private readonly awaited = new Map<string, (socket: WebSocket) => void>()
  private pageCount = 0
  private host = ''

  static async start(): Promise<Server> {
    const server = new Server()
    server.http.on('upgrade', (request, socket, head) => {
      const path = request.headers.origin ? server.admit(request) : undefined
      const accept = server.awaited.get(path ?? '')
      socket.on('error', () => socket.destroy())
      if (!accept) return void socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n')
      server.awaited.delete(path!)
      server.sockets.handleUpgrade(request, socket, head, accept)
    })
    await once(server.http.listen(0, '127.0.0.1').unref(), 'listening')
    server.host = `127.0.0.1:${(server.http.address() as AddressInfo).port}`
    return server
  }

  /** The address of a new page, and the one socket that it may open. */
  expectPage(): { url: string; socket: Promise<WebSocket> } {
    const path = `?page=${++this.pageCount}`
    return { url: this.urlOf(path), socket: new Promise((accept) => this.awaited.set(path, accept)) }
  }

  /** Replaces the folder's earlier version. Returns the address that the resources' names go after. */
  publish(folder: string, version: string, resources: Record<string, Resource>): string {
    this.folders.set(folder, { version, resources })
    return this.urlOf(`run/${folder}/${version}/`)
  }

  withdraw(folder: string): void {
    this.folders.delete(folder)
  }

  close(): void {
    for (const socket of this.sockets.clients) socket.terminate()
    this.http.close()
    this.http.closeAllConnections()
  }

  private urlOf(path: string): string {
    return `http://${this.host}${this.prefix}${path}`
  }

  /** The path behind the secret, unless the request is for another host or from another origin. */
  private admit({ url = '', headers: { host, origin } }: IncomingMessage): string | undefined {
    const given = Buffer.from(url).subarray(0, this.prefix.length)
    const knowsSecret = given.length === this.prefix.length && timingSafeEqual(given, this.prefix)
    const isOurs = host === this.host && (origin === undefined || origin === `http://${this.host}`)
    return knowsSecret && isOurs ? url.slice(this.prefix.length) : undefined
  }

  private answer(request: IncomingMessage, response: ServerResponse): void {
    const path = this.admit(request)
    if (path === undefined) return void response.writeHead(403).end()
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value)

    // The page asks for this when it must never finish loading.
    if (path === 'hold') return

    const [area, folder, version, name, query = ''] = path.split(/[/?]/)
    if (area !== 'run') return this.servePage(Object.assign(request, { url: `/${path}` }), response)
    const published = this.folders.get(folder)
    if (!published || published.version !== version || !Object.hasOwn(published.resources, name))
      return void response.writeHead(404).end()
    const { type, content } = published.resources[name]
    void Promise.resolve(content(query)).then((body) =>
      response.writeHead(200, { 'Content-Type': type }).end(body),
    )
  }
}
