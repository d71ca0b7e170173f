import type { Remote } from 'comlink'
import type { WebSocket } from 'ws'
import type { Envelope, Image, PageApi, PageEvent } from '../../../protocol.ts'
import type { Server } from '../server/server.ts'
import { withDeadline } from '../../shared/deadline.ts'
import { timed } from '../../shared/debug.ts'
import { Locks } from '../../shared/locks.ts'
import { Port } from '../../shared/port.ts'
import { launchBare } from './bare/index.ts'
import type { Browser, BrowserRequest, LaunchSettings } from './browser.ts'
import { type Host, Lane } from './lane.ts'
import { launchBrowser } from './launch/index.ts'

const PAGE_LANE = 0
const CONNECT_TIMEOUT = 30_000
const ANSWER_TIMEOUT = 10_000

/** A browser's one page, whose socket carries the messages of all its workers. */
export class PageHost implements Host {
  readonly description: string
  readonly benchmarkWarning: string | undefined
  readonly takesPictures: boolean
  readonly page: Remote<PageApi>
  readonly port = new Port<PageEvent>((message) => this.send(PAGE_LANE, message))
  /** Settles once the page is gone. */
  readonly closed: Promise<void>
  private readonly browser: Browser
  private readonly socket: WebSocket
  private readonly isHeaded: boolean
  private readonly lanes = new Map<number, Lane>()
  private readonly locks = new Locks()
  private laneCount = 0
  private probe: Promise<unknown> | undefined
  private closing: Promise<void> | undefined

  static async start(
    request: BrowserRequest,
    settings: LaunchSettings & { needsPictures: boolean },
    root: string,
    server: Server,
  ): Promise<PageHost> {
    const { engine } = request
    const launch = async (): Promise<Browser> =>
      (!settings.needsPictures && (await launchBare(request, settings, root))) ||
      launchBrowser(request, settings, root)
    const browser = await timed(`launching ${engine}`, launch())
    try {
      const { url, socket } = server.expectPage()
      const connected = Promise.race([socket, browser.open(url).then(() => socket)])
      const silence = `The page in ${engine} did not connect within ${CONNECT_TIMEOUT} ms. Does a proxy take requests to 127.0.0.1?`
      return new PageHost(
        engine,
        browser,
        await timed(`opening the page in ${engine}`, withDeadline(connected, CONNECT_TIMEOUT, silence)),
        !settings.headless,
      )
    } catch (error) {
      await browser.close()
      throw error
    }
  }

  private constructor(engine: string, browser: Browser, socket: WebSocket, isHeaded: boolean) {
    this.description = `${browser.version} (${browser.origin})`
    this.benchmarkWarning = browser.benchmarkWarning
    this.browser = browser
    this.takesPictures = !browser.isBare
    this.socket = socket
    this.isHeaded = isHeaded
    this.page = this.port.wrap()
    socket.on('message', (data) => {
      for (const { lane, message } of JSON.parse(String(data)) as Envelope[]) {
        ;(lane === PAGE_LANE ? this.port : this.lanes.get(lane))?.receive(message)
      }
    })
    socket.on('error', (error) => void this.close(`The connection to ${engine} failed: ${error.message}`))
    this.closed = new Promise((resolve) => socket.on('close', () => resolve()))
    socket.on(
      'close',
      () =>
        void this.close(
          `The connection to ${engine} was lost: the browser or its page crashed or was closed`,
        ),
    )
  }

  async isAlive(): Promise<boolean> {
    await this.probe
    return !this.closing
  }

  spawn(): Lane {
    const id = ++this.laneCount
    const terminate = (): void => {
      this.lanes.delete(id)
      if (this.closing) return
      // A worker is ended when it is silent, and then the whole browser may be.
      const answered = Promise.race([this.page.terminate(id), this.closed])
      if (this.isHeaded) return
      this.probe = withDeadline(answered, ANSWER_TIMEOUT, '').catch(() =>
        this.close('The browser stopped answering'),
      )
    }
    const lane = new Lane((message) => this.send(id, message), terminate)
    this.lanes.set(id, lane)
    void this.page.spawn(id)
    return lane
  }

  async photograph(html: string): Promise<Image> {
    const release = await this.locks.acquire('screen')
    try {
      const { content, room } = await withDeadline(
        this.page.showMarkup(html),
        3 * ANSWER_TIMEOUT,
        'The browser did not render the markup in time.',
      )
      const size = `The markup renders as ${content.width} × ${content.height} pixels`
      if (content.width === 0 || content.height === 0)
        throw new Error(`${size}, so there is nothing to photograph.`)
      if (content.width > room.width || content.height > room.height) {
        throw new Error(
          `${size}, which does not fit the viewport of ${room.width} × ${room.height}. Raise test.browser.viewport.`,
        )
      }
      const { cropPng } = await import('../../shared/png.ts')
      return cropPng(await this.browser.screenshot(), content)
    } finally {
      void this.page.hideMarkup()
      release()
    }
  }

  close(reason = 'The run was ended'): Promise<void> {
    this.closing ??= this.browser.close()
    for (const lane of this.lanes.values()) lane.end(reason)
    this.socket.terminate()
    return this.closing
  }

  private send(lane: number, message: unknown): void {
    if (!this.closing) this.socket.send(JSON.stringify({ lane, message } satisfies Envelope))
  }
}
