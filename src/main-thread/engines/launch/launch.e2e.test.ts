import { chromium } from 'playwright'
import { PNG } from 'pngjs'
import { afterAll, expect, onTestFinished, test } from 'vitest'
import type { Browser, BrowserRequest } from '../browser.ts'
import { freePort } from './drivers/webdriver.ts'
import { startXvfb } from './drivers/xvfb.ts'
import { locate } from './find/locate.ts'
import { servePages } from './fixtures/page-server.ts'
import { usePrivateTmpdir } from './fixtures/private-tmpdir.ts'
import { findBrowser, launchBrowser } from './index.ts'
import { Scope } from './scope.ts'

const root = process.cwd()
const viewport = { width: 1100, height: 820 }
const pages = await servePages()
afterAll(pages.close)

async function launch(request: BrowserRequest, headless: boolean = true): Promise<Browser> {
  const browser = await launchBrowser(request, { headless, viewport }, root)
  onTestFinished(browser.close)
  return browser
}

async function expectRedScreenshot(browser: Browser): Promise<void> {
  const { width, height, data } = PNG.sync.read(Buffer.from(await browser.screenshot()))
  expect(width).toBeGreaterThanOrEqual(viewport.width)
  expect(height).toBeGreaterThanOrEqual(viewport.height)
  expect([...data.subarray(0, 4)]).toEqual([255, 0, 0, 255])
}

/** A display for a headed browser. Other systems always have one. */
async function displayEnv(): Promise<NodeJS.ProcessEnv> {
  if (process.platform !== 'linux') return {}
  const scope = new Scope(0)
  onTestFinished(() => scope.close())
  return scope.supervise(
    'Xvfb',
    startXvfb('Xvfb', { width: 1600, height: 1200 }, { env: process.env, scope }),
  )
}

test.for(['chromium', 'firefox', 'webkit'] as const)(
  '%s shows a page, and closes cleanly while the page and a worker spin',
  async (engine) => {
    const tmp = usePrivateTmpdir()
    const browser = await launch({ engine })
    expect(browser.version).toMatch(new RegExp(`^${engine}\\w* \\d+\\.`, 'i'))
    expect(tmp.processes()).not.toEqual([])

    const report = await pages.visit(browser, '/draw')
    const hasCanvas = engine !== 'webkit' || process.platform !== 'win32'
    expect(report).toMatchObject({ scale: 1, visibility: 'visible', canvas2d: hasCanvas ? 255 : null })
    // Firefox needs a display for WebGL, and Playwright's WebKit has none in workers on Linux.
    if (engine === 'chromium' || browser.version.startsWith('WebKitGTK')) expect(report.webgl).toBe(255)
    await expectRedScreenshot(browser)

    await pages.visit(browser, '/spin')
    await browser.close()
    await tmp.expectNothingLeft()
    await expect(browser.screenshot()).rejects.toThrow(`in ${engine}: it was closed.`)
  },
)

test.for(['chromium', 'firefox', 'webkit'] as const)('the fingerprint of %s is stable', async (engine) => {
  const { fingerprint } = (await findBrowser({ engine }, root))!
  expect(await findBrowser({ engine }, root)).toMatchObject({ fingerprint })
})

test('a headed Chromium follows its window, and takes args', async () => {
  const port = await freePort()
  const args = [`--remote-debugging-port=${port}`, '--window-size=1400,1100']
  const browser = await launch(
    { engine: 'chromium', launchOptions: { args, env: await displayEnv() } },
    false,
  )
  expect((await pages.visit(browser, '/plain')).width).toBeGreaterThan(1300)
  expect(await (await fetch(`http://127.0.0.1:${port}/json`)).text()).toContain('/plain')
  await expectRedScreenshot(browser)
})

test('a headed Firefox follows its window, and takes preferences', async () => {
  const launchOptions = { env: await displayEnv(), firefoxUserPrefs: { 'layout.css.devPixelsPerPx': '1.25' } }
  const browser = await launch({ engine: 'firefox', launchOptions }, false)
  const { width, scale } = await pages.visit(browser, '/plain')
  expect(scale).toBe(1.25)
  expect(Math.abs(width - viewport.width)).toBeGreaterThan(0)
  if (locate({ engine: 'firefox' }, false, root)[0].driver === 'firefox') await expectRedScreenshot(browser)
  expect(await pages.visit(browser, '/plain')).toMatchObject({ width, scale })
})

test('a Playwright server is used, keeps its secret, and is left running', async () => {
  const { executablePath, channel } = locate({ engine: 'chromium' }, true, root)[0]
  const server = await chromium.launchServer({ executablePath, channel, host: '127.0.0.1' })
  onTestFinished(() => server.kill())
  const browser = await launch({ engine: 'chromium', connect: { wsEndpoint: server.wsEndpoint() } })
  expect(browser.origin).toMatch(/^ws:\/\/127\.0\.0\.1:\d+$/)
  expect(await pages.visit(browser, '/plain')).toMatchObject({ width: viewport.width })
  await expectRedScreenshot(browser)
  await pages.visit(browser, '/spin')
  await browser.close()
  const next = await chromium.connect(server.wsEndpoint())
  expect(await next.newPage().then((page) => page.evaluate('1 + 1'))).toBe(2)
  await next.close()
})
