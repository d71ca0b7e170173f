import type { Browser, BrowserRequest, LaunchSettings } from '../browser.ts'

export async function findBrowser(
  request: BrowserRequest,
  _root: string,
): Promise<{ fingerprint: string } | undefined> {
  return request.engine === 'chromium' ? { fingerprint: crypto.randomUUID() } : undefined
}

export async function launchBrowser(
  request: BrowserRequest,
  { headless, viewport }: LaunchSettings,
  _root: string,
): Promise<Browser> {
  if (request.engine !== 'chromium') throw new Error(`Cannot launch ${request.engine}.`)
  const { chromium } = await import('playwright')
  const executablePath = request.executablePath ?? '/usr/bin/chromium'
  const browser = await chromium.launch({ headless, executablePath, handleSIGINT: false })
  const page = await browser.newPage({ viewport })
  return {
    version: `Chromium ${browser.version()}`,
    origin: executablePath,
    open: async (url) => void (await page.goto(url)),
    screenshot: () => page.screenshot(),
    close: () => browser.close().catch(() => {}),
  }
}
