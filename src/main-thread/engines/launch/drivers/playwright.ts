import type { ChildProcess } from 'node:child_process'
import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { join } from 'node:path'
import type { BrowserContextOptions, Page } from 'playwright'
import { loadPlaywright } from '../find/playwright-package.ts'
import type { Scope } from '../scope.ts'
import { chromiumArgs } from './chromium-args.ts'
import type { DrivenPage, Launch } from './driver.ts'

const PRODUCT_NAMES = { chromium: 'Chromium', firefox: 'Firefox', webkit: 'WebKit' }

export async function startWithPlaywright(launch: Launch): Promise<DrivenPage> {
  const { request, installation, options, headless, env, root, scope } = launch
  const profile = join(scope.directory, 'profile')
  // A persistent context uses the window that the browser opens anyway, and keeps its profile in our directory.
  const starting = loadPlaywright(root)[request.engine].launchPersistentContext(profile, {
    artifactsDir: join(scope.directory, 'artifacts'),
    ...options,
    ...pageOptions(launch),
    args: [...(request.engine === 'chromium' ? chromiumArgs(launch) : []), ...(options.args ?? [])],
    executablePath: installation.executablePath,
    channel: installation.channel,
    headless,
    env,
    timeout: 0,
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
  })
  const context = await adoptingBrowser(scope, starting)
  scope.onClose(() => context.close())
  const page = context.pages()[0] ?? (await context.newPage())
  return drive(launch, page)
}

export async function connectToPlaywright(launch: Launch): Promise<DrivenPage> {
  const { request, root, scope } = launch
  const { wsEndpoint, ...connectOptions } = request.connect!
  const browser = await loadPlaywright(root)[request.engine].connect(wsEndpoint, {
    exposeNetwork: '<loopback>',
    // Ends the attempt itself, whose socket would otherwise keep Node running.
    timeout: scope.timeout,
    ...connectOptions,
  })
  scope.onClose(() => browser.close())
  return drive(launch, await browser.newPage(pageOptions(launch)))
}

function pageOptions({ headless, viewport }: Launch): BrowserContextOptions {
  if (headless) return { viewport, deviceScaleFactor: 1 }
  return { viewport: null, colorScheme: null, reducedMotion: null, forcedColors: null }
}

/** Playwright hides the process it starts, and waits long for one that hangs. Node announces every child. */
async function adoptingBrowser<T>(scope: Scope, starting: Promise<T>): Promise<T> {
  const onChild = (message: unknown): void => {
    const child = (message as { process: ChildProcess }).process
    // The announcement comes before the child has its arguments.
    queueMicrotask(() => {
      if (child.spawnargs?.some((arg) => arg.includes(scope.directory))) scope.adopt(child)
    })
  }
  subscribe('child_process', onChild)
  try {
    return await starting
  } finally {
    unsubscribe('child_process', onChild)
  }
}

function drive({ request }: Launch, page: Page): DrivenPage {
  page.setDefaultTimeout(0)
  // Older versions of Playwright give a persistent context no browser.
  const version = page.context().browser()?.version() ?? '(unknown version)'
  return {
    version: `${PRODUCT_NAMES[request.engine]} ${version}`,
    open: async (url) => void (await page.goto(url)),
    screenshot: () => page.screenshot({ scale: 'css' }),
  }
}
