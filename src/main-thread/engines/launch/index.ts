import { messageOf } from '../../../shared/errors.ts'
import type { Browser, BrowserRequest, LaunchSettings } from '../browser.ts'
import { benchmarkWarning } from './benchmark-warning.ts'
import type { Driver, Launch } from './drivers/driver.ts'
import { browserEnvironment, hasDisplay } from './environment.ts'
import { fingerprint } from './find/fingerprint.ts'
import { locate, type Installation } from './find/locate.ts'
import { installAdvice, MissingError } from './find/missing.ts'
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

/** The browser that `launchBrowser` would try first, from a look at the disk alone. */
export async function findBrowser(
  request: BrowserRequest,
  root: string,
  headless: boolean = true,
): Promise<FoundBrowser | undefined> {
  try {
    const installations = locate(request, optionsOf(request).headless ?? headless, root)
    return { origin: installations[0].origin, fingerprint: fingerprint(request.engine, installations) }
  } catch (error) {
    if (error instanceof MissingError) return undefined
    throw error
  }
}

/**
 * Starts the first of the browsers found that does start, with one blank page.
 * Call it on the main thread: only that one hears of the process's end.
 */
export async function launchBrowser(
  request: BrowserRequest,
  settings: LaunchSettings,
  root: string,
): Promise<Browser> {
  const { engine } = request
  const options = optionsOf(request)
  const headless = options.headless ?? settings.headless
  const installations = locate(request, headless, root)
  const needsDisplay = !headless && ['playwright', 'firefox'].includes(installations[0].driver)
  if (needsDisplay && !hasDisplay(options)) {
    throw new Error(
      `Cannot show ${engine}: there is no display, as neither DISPLAY nor WAYLAND_DISPLAY is set. ` +
        'Run with --browser.headless, or under xvfb-run.',
    )
  }

  const failures: string[] = []
  for (const [index, installation] of installations.entries()) {
    settings.signal?.throwIfAborted()
    const scope = new Scope(options.timeout ?? DEFAULT_TIMEOUT)
    settings.signal?.addEventListener('abort', () => void scope.close(), { signal: scope.signal })
    try {
      const env = browserEnvironment(scope.directory, headless, options)
      const browser = await start({ ...settings, request, installation, options, headless, env, root, scope })
      const passedOver = installations.slice(0, index).map(({ origin }) => `; ${origin} did not start`)
      return { ...browser, origin: browser.origin + passedOver.join('') }
    } catch (error) {
      await scope.close()
      if (settings.signal?.aborted || scope.isInterrupted) throw error
      failures.push(messageOf(error))
    }
  }
  const isChosenByUser = request.connect || options.executablePath || options.channel
  if (!isChosenByUser)
    failures.push(`No ${engine} that was found starts. ${installAdvice(engine, process.platform)}`)
  throw new Error(failures.join('\n\n'))
}

async function start(launch: Launch): Promise<Browser> {
  const { request, installation, root, scope } = launch
  const { engine } = request
  const { driver, origin } = installation
  const drive = await drivers[driver]()
  scope.signal.throwIfAborted()
  const page = await scope.supervise(`Cannot start ${engine} (${origin})`, drive(launch))
  return {
    version: page.version,
    origin,
    benchmarkWarning: benchmarkWarning(engine, installation, root),
    open: (url) => scope.supervise(`Cannot open the page in ${engine}`, page.open(url)),
    screenshot: () => scope.supervise(`Cannot take a screenshot in ${engine}`, page.screenshot()),
    close: () => scope.close(),
  }
}
