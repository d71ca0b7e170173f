import type { Browser, BrowserRequest, LaunchSettings } from '../browser.ts'
import type { Driver } from './drivers/driver.ts'
import { browserEnvironment, hasDisplay } from './environment.ts'
import { fingerprint } from './find/fingerprint.ts'
import { locate, type Installation } from './find/locate.ts'
import { MissingError } from './find/missing.ts'
import { optionsOf } from './options.ts'
import { Scope } from './scope.ts'

export { debianPackages } from './find/missing.ts'

const DEFAULT_TIMEOUT = 60_000

// A run pays only for the drivers it uses.
const drivers: Record<Installation['driver'], () => Promise<Driver>> = {
  server: async () => (await import('./drivers/playwright.ts')).connectToPlaywright,
  playwright: async () => (await import('./drivers/playwright.ts')).startWithPlaywright,
  firefox: async () => (await import('./drivers/firefox.ts')).startFirefox,
  webkitgtk: async () => (await import('./drivers/webkitgtk.ts')).startWebKitGtk,
}

export interface FoundBrowser {
  origin: string
  /** Changes when the browser is upgraded. It never repeats for a browser whose files are out of sight. */
  fingerprint: string
}

/** The browser that `launchBrowser` would start, from a look at the disk alone. */
export async function findBrowser(
  request: BrowserRequest,
  root: string,
  headless: boolean = true,
): Promise<FoundBrowser | undefined> {
  try {
    const installation = locate(request, optionsOf(request).headless ?? headless, root)
    return { origin: installation.origin, fingerprint: fingerprint(request.engine, installation) }
  } catch (error) {
    if (error instanceof MissingError) return undefined
    throw error
  }
}

/** Starts a browser with one blank page. Call it on the main thread: only that one hears of the process's end. */
export async function launchBrowser(
  request: BrowserRequest,
  settings: LaunchSettings,
  root: string,
): Promise<Browser> {
  const { engine } = request
  const options = optionsOf(request)
  const headless = options.headless ?? settings.headless
  const installation = locate(request, headless, root)
  const { driver, origin } = installation
  const needsDisplay = !headless && (driver === 'playwright' || driver === 'firefox')
  if (needsDisplay && !hasDisplay(options)) {
    throw new Error(
      `Cannot show ${engine}: there is no display, as neither DISPLAY nor WAYLAND_DISPLAY is set. ` +
        'Run with --browser.headless, or under xvfb-run.',
    )
  }

  const start = await drivers[driver]()
  const scope = new Scope(options.timeout ?? DEFAULT_TIMEOUT)
  settings.signal?.addEventListener('abort', () => void scope.close(), { signal: scope.signal })
  try {
    settings.signal?.throwIfAborted()
    const env = browserEnvironment(scope.directory, headless, options)
    const launch = { ...settings, request, installation, options, headless, env, root, scope }
    const page = await scope.supervise(`Cannot start ${engine} (${origin})`, start(launch))
    return {
      version: page.version,
      origin,
      open: (url) => scope.supervise(`Cannot open the page in ${engine}`, page.open(url)),
      screenshot: () => scope.supervise(`Cannot take a screenshot in ${engine}`, page.screenshot()),
      close: () => scope.close(),
    }
  } catch (error) {
    await scope.close()
    throw error
  }
}
