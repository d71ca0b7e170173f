import type { Server } from '../server/server.ts'
import type { BrowserName, BrowserRequest, LaunchSettings } from './browser.ts'
import type { Host, Lane } from './lane.ts'
import { NodeHost } from './node-host.ts'
import type { PageHost } from './page-host.ts'

export type EngineName = BrowserName | 'node'

export interface EngineSpec extends Omit<BrowserRequest, 'engine'>, Omit<LaunchSettings, 'signal'> {
  engine: EngineName
  /** What follows `as:` in the project's name. */
  name: string
  testTimeout?: number
}

export interface EngineSurroundings {
  root: string
  server(): Promise<Server>
  say(message: string): void
  /** A test was clicked on the page. */
  rerun(testId: string): void
}

/** Starts its browser when first needed, keeps it for later files and runs, and replaces it if it dies. */
export class Engine {
  readonly spec: EngineSpec
  private readonly surroundings: EngineSurroundings
  private starting: Promise<Host> | undefined
  private readonly retired: Promise<void>[] = []
  private idle: Lane[] = []
  private announced: string | undefined
  private readonly ended = new AbortController()

  constructor(spec: EngineSpec, surroundings: EngineSurroundings) {
    this.spec = spec
    this.surroundings = surroundings
  }

  get isHeaded(): boolean {
    return this.spec.engine !== 'node' && !this.spec.headless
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
    if (this.spec.engine !== 'node') return (await this.host()) as PageHost
    throw new Error('node cannot render markup. Run this test in a browser, or skip it by currentEngine().')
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
    if (this.spec.engine === 'node') return process.version
    const { findBrowser } = await import('./launch/index.ts')
    return (await findBrowser(this.spec as BrowserRequest, this.surroundings.root))?.fingerprint
  }

  forgive(): void {
    this.starting?.catch(() => (this.starting = undefined))
  }

  async close(): Promise<void> {
    this.ended.abort(new Error('The run was ended.'))
    const closing = this.starting?.then((host) => host.close()).catch(() => {})
    await Promise.all([closing, ...this.retired])
  }

  private async start(): Promise<Host> {
    this.ended.signal.throwIfAborted()
    const host = this.spec.engine === 'node' ? new NodeHost() : await this.startBrowser()
    const note = this.isHeaded ? '. It is headed, so timeouts are off.' : ''
    if (this.announced !== host.description)
      this.surroundings.say(`as:${this.spec.name} is ${host.description}${note}`)
    this.announced = host.description
    // The first worker loads while the first file is still compiling.
    this.idle.push(host.spawn())
    return host
  }

  private async startBrowser(): Promise<Host> {
    const { root, server, rerun } = this.surroundings
    const { PageHost } = await import('./page-host.ts')
    const { headless, viewport } = this.spec
    const host = await PageHost.start(
      this.spec as BrowserRequest,
      { headless, viewport, signal: this.ended.signal },
      root,
      await server(),
    )
    host.port.onEvent = ({ test }) => rerun(test)
    return host
  }
}
