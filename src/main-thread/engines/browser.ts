export type BrowserName = 'chromium' | 'firefox' | 'webkit'

/** What the user asked for. */
export interface BrowserRequest {
  engine: BrowserName
  executablePath?: string
  /** Playwright's launch options. A browser that Playwright does not drive takes `args` and `env`. */
  launchOptions?: Record<string, unknown>
  /** A Playwright server to use instead of a local browser. */
  connect?: { wsEndpoint: string } & Record<string, unknown>
}

export interface LaunchSettings {
  headless: boolean
  viewport: { width: number; height: number }
  /** Closes the browser, even while it is starting. */
  signal?: AbortSignal
}

/** A running browser with one page. Everything else travels over that page's own WebSocket. */
export interface Browser {
  /** The product and its version, such as `Firefox 153.0`. */
  version: string
  /** Where it came from: a path, `Playwright's build`, or a server's address. */
  origin: string
  /** It was started without what screenshots need. */
  isBare?: boolean
  /** Why its benchmarks would mislead, if they would. */
  benchmarkWarning?: string
  open(url: string): Promise<void>
  /** A PNG of the page's viewport. */
  screenshot(): Promise<Uint8Array>
  /** Ends every process and removes every file of this browser, in bounded time. Never rejects. */
  close(): Promise<void>
}
