import type { Image } from '../../../protocol.ts'
import { Locks } from '../../shared/locks.ts'
import type { Server } from '../server/server.ts'
import type { BrowserName, BrowserRequest, LaunchSettings } from './browser.ts'
import type { Host, Lane } from './lane.ts'
import { NodeHost } from './node-host.ts'
import type { PageHost } from './page-host.ts'

export type EngineName = BrowserName | 'node'

/** Which engine starts, and how. */
export interface EngineSetting extends Omit<BrowserRequest, 'engine'>, Omit<LaunchSettings, 'signal'> {
  engine: EngineName
}

export interface EngineSurroundings {
  server(): Promise<Server>
  say(message: string): void
  /** A test was clicked on the page. */
  rerun(testId: string): void
}

/** Starts its browser when first needed, keeps it for later files and runs, and replaces it if it dies. */
export class Engine {
  readonly setting: EngineSetting
  /** The names that projects know it by. */
  readonly names: Set<string> = new Set()
  /** What to tell the user if it is ever started. */
  readonly notices: Set<string> = new Set()
  /** Tests are expected to draw, so the browser does not start bare. */
  needsPictures = false
  /** Why its benchmarks would mislead, which is known once it has started. */
  benchmarkWarning: string | undefined
  private readonly root: string
  /** A second browser, for markup that was not expected. */
  private studio: Engine | undefined
  private readonly surroundings: EngineSurroundings
  private starting: Promise<Host> | undefined
  private readonly retired: Promise<void>[] = []
  private idle: Lane[] = []
  private readonly locks = new Locks()
  private readonly ended = new AbortController()

  constructor(setting: EngineSetting, root: string, surroundings: EngineSurroundings) {
    this.setting = setting
    this.root = root
    this.surroundings = surroundings
  }

  get isHeaded(): boolean {
    return this.setting.engine !== 'node' && !this.setting.headless
  }

  /** A launch that failed is not tried again until `forgive`, or each file would wait for it anew. */
  async host(): Promise<Host> {
    const starting = (this.starting ??= this.start())
    const host = await starting
    if (await host.isAlive()) return host
    if (this.starting === starting) {
      this.retired.push(host.close())
      this.starting = this.start()
    }
    return this.starting!
  }

  async page(): Promise<PageHost> {
    if (this.setting.engine !== 'node') return (await this.host()) as PageHost
    throw new Error('node cannot render markup. Run this test in a browser, or skip it by currentEngine().')
  }

  async photograph(html: string): Promise<Image> {
    const page = await this.page()
    if (page.takesPictures) return page.photograph(html)
    this.studio ??= Object.assign(new Engine(this.setting, this.root, this.surroundings), {
      needsPictures: true,
    })
    return this.studio.photograph(html)
  }

  /** A headed page shows one file at a time, so the next waits here until the result is called. */
  async reserve(): Promise<() => void> {
    return this.isHeaded ? this.locks.acquire('page') : () => {}
  }

  async acquire(): Promise<Lane> {
    const host = await this.host()
    this.idle = this.idle.filter((lane) => !lane.death)
    return this.idle.pop() ?? host.spawn()
  }

  release(lane: Lane): void {
    lane.onEvent = () => {}
    this.idle.push(lane)
  }

  /** Changes with the engine's version, and is known without starting it. */
  async fingerprint(): Promise<string | undefined> {
    if (this.setting.engine === 'node') return process.version
    const { findBrowser } = await import('./launch/index.ts')
    return (await findBrowser(this.setting as BrowserRequest, this.root))?.fingerprint
  }

  forgive(): void {
    this.starting?.catch(() => (this.starting = undefined))
    this.studio?.forgive()
  }

  async close(): Promise<void> {
    this.ended.abort(new Error('The run was ended.'))
    const closing = this.starting?.then((host) => host.close()).catch(() => {})
    await Promise.all([closing, this.studio?.close(), ...this.retired])
  }

  private async start(): Promise<Host> {
    this.ended.signal.throwIfAborted()
    const host: Host = this.setting.engine === 'node' ? new NodeHost() : await this.startBrowser()
    this.benchmarkWarning = host.benchmarkWarning
    const note = this.isHeaded ? '. It is headed, so timeouts are off.' : ''
    for (const notice of this.notices) this.surroundings.say(notice)
    for (const name of this.names) this.surroundings.say(`as:${name} is ${host.description}${note}`)
    // The first worker loads while the first file is still compiling.
    this.idle.push(host.spawn())
    return host
  }

  private async startBrowser(): Promise<Host> {
    const { server, rerun } = this.surroundings
    const { PageHost } = await import('./page-host.ts')
    const { headless, viewport } = this.setting
    const host = await PageHost.start(
      this.setting as BrowserRequest,
      { headless, viewport, signal: this.ended.signal, needsPictures: this.needsPictures },
      this.root,
      await server(),
    )
    host.port.onEvent = ({ test }) => rerun(test)
    return host
  }
}
