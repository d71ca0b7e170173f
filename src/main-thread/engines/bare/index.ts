// Most of what a headless browser does at its start is for a window and for automation, and tests need neither.
// A bare browser has the same engine and runs the same page, but cannot take screenshots.
import { debug } from '../../../shared/debug.ts'
import { messageOf } from '../../../shared/errors.ts'
import type { Browser, BrowserName, BrowserRequest, LaunchSettings } from '../browser.ts'
import { benchmarkWarning } from '../launch/benchmark-warning.ts'
import type { DrivenPage, Launch } from '../launch/drivers/driver.ts'
import { browserEnvironment } from '../launch/environment.ts'
import { type Installation, locate } from '../launch/find/locate.ts'
import { Scope } from '../launch/scope.ts'
import { findHeadlessShell } from './headless-shell.ts'

const TIMEOUT = 60_000

type Start = (launch: Launch) => Promise<Omit<DrivenPage, 'screenshot'>>

const starters: Record<BrowserName, () => Promise<Start>> = {
  chromium: async () => (await import('./chromium.ts')).startChromium,
  firefox: async () => (await import('./firefox.ts')).startFirefox,
  webkit: async () => (await import('./webkit.ts')).startWebKit,
}

/** Playwright's own Firefox and WebKit start only under Playwright, and `launchOptions` are Playwright's to apply. */
function findBare(request: BrowserRequest, root: string): Installation | undefined {
  if (request.connect || Object.keys(request.launchOptions ?? {}).length > 0) return undefined
  const [installation] = locate(request, true, root)
  if (request.engine !== 'chromium') return installation.driver === 'playwright' ? undefined : installation
  const shell = request.executablePath ? undefined : findHeadlessShell(installation)
  return shell ?? (installation.executablePath ? installation : undefined)
}

/** Nothing where a browser cannot start bare, or does not: the full launch then says what is wrong. */
export async function launchBare(
  request: BrowserRequest,
  settings: LaunchSettings,
  root: string,
): Promise<Browser | undefined> {
  // Other systems have never been tried.
  if (!settings.headless || process.platform !== 'linux') return undefined
  const { engine } = request
  let scope: Scope | undefined
  try {
    const installation = findBare(request, root)
    if (!installation) return undefined
    const start = await starters[engine]()
    settings.signal?.throwIfAborted()
    const own = (scope = new Scope(TIMEOUT))
    settings.signal?.addEventListener('abort', () => void own.close(), { signal: own.signal })
    const env = browserEnvironment(own.directory, true, {})
    const launch = { ...settings, request, installation, options: {}, env, root, scope: own }
    const page = await own.supervise(`Cannot start ${engine} bare`, start(launch))
    return {
      version: page.version,
      origin: installation.origin,
      isBare: true,
      benchmarkWarning: benchmarkWarning(engine, installation, root),
      open: (url) => own.supervise(`Cannot open the page in ${engine}`, page.open(url)),
      screenshot: () => Promise.reject(new Error(`A bare ${engine} takes no screenshots.`)),
      close: () => own.close(),
    }
  } catch (error) {
    debug(messageOf(error))
    await scope?.close()
    return undefined
  }
}
