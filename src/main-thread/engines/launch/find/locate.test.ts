import { execFileSync } from 'node:child_process'
import { appendFileSync, mkdirSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs'
import { delimiter, dirname, join, relative, sep } from 'node:path'
import { afterEach, expect, test, vi } from 'vitest'
import type { BrowserRequest } from '../../browser.ts'
import { projectWithPlaywright } from '../fixtures/playwright.ts'
import { scratchFolder, writeScript } from '../fixtures/private-tmpdir.ts'
import { findBrowser } from '../index.ts'
import { locate } from './locate.ts'

const root = process.cwd()
const fingerprintOf = async (request: BrowserRequest) => (await findBrowser(request, root))!.fingerprint
afterEach(() => void vi.unstubAllEnvs())

function markDownloaded(folder: string): void {
  mkdirSync(folder)
  writeFileSync(join(folder, 'INSTALLATION_COMPLETE'), '')
}

test("Playwright's builds are looked for where Playwright itself expects them", () => {
  const downloads = scratchFolder()
  vi.stubEnv('PLAYWRIGHT_BROWSERS_PATH', downloads)
  const engines = ['chromium', 'firefox', 'webkit'] as const
  const script = `${JSON.stringify(engines)}.map((name) => require('playwright')[name].executablePath()).join('\\n')`
  const folders = execFileSync(process.execPath, ['-p', script], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((executable) => relative(downloads, executable).split(sep)[0])
  for (const folder of folders) markDownloaded(join(downloads, folder))
  for (const engine of engines) expect(locate({ engine }, true, root)[0].origin).toBe("Playwright's build")

  // The full Chromium stands in until the headless shell is there, and always serves a headed run.
  expect(locate({ engine: 'chromium' }, true, root)[0].channel).toBe('chromium')
  markDownloaded(join(downloads, folders[0].replace('chromium', 'chromium_headless_shell')))
  expect(locate({ engine: 'chromium' }, true, root)[0].channel).toBeUndefined()
  expect(locate({ engine: 'chromium' }, false, root)[0].channel).toBe('chromium')
})

test('the headless shell of Playwright 1.50, which does not list it, is found', () => {
  const downloads = scratchFolder()
  vi.stubEnv('PLAYWRIGHT_BROWSERS_PATH', downloads)
  const project = projectWithPlaywright('1.50.0', [{ name: 'chromium', revision: '1155' }])
  markDownloaded(join(downloads, 'chromium_headless_shell-1155'))
  expect(locate({ engine: 'chromium' }, true, project)[0]).toMatchObject({
    build: join(downloads, 'chromium_headless_shell-1155'),
    channel: undefined,
  })
})

test("the fingerprint of Playwright's build is its revision, wherever and whenever it was downloaded", async () => {
  async function downloaded(revision: string, time: number): Promise<string> {
    const downloads = scratchFolder()
    vi.stubEnv('PLAYWRIGHT_BROWSERS_PATH', downloads)
    markDownloaded(join(downloads, `firefox-${revision}`))
    utimesSync(join(downloads, `firefox-${revision}/INSTALLATION_COMPLETE`), time, time)
    const project = projectWithPlaywright('1.66.0', [{ name: 'firefox', revision }])
    return (await findBrowser({ engine: 'firefox' }, project))!.fingerprint
  }
  expect(await downloaded('1', 1000)).toBe(await downloaded('1', 2000))
  expect(await downloaded('1', 1000)).not.toBe(await downloaded('2', 1000))
})

test('every program on the PATH is found once, but for the stub of a snap that is absent', () => {
  const stub = writeScript(`echo "Command '$0' requires the absent-firefox snap to be installed."`, 'firefox')
  const [first, second] = [writeScript('', 'firefox'), writeScript('', 'firefox')]
  const link = join(scratchFolder(), 'firefox')
  symlinkSync(first, link)
  const paths = [stub, first, link, second]
  vi.stubEnv('PATH', paths.map((path) => dirname(path)).join(delimiter))
  const found = locate({ engine: 'firefox' }, true, root).map(({ origin }) => origin)
  expect(found.filter((path) => paths.includes(path))).toEqual([first, second])
})

test('the fingerprint sees an upgrade of a browser that would be tried second', async () => {
  const [first, second] = [writeScript('exit 1', 'firefox'), writeScript('', 'firefox')]
  vi.stubEnv('PATH', [dirname(first), dirname(second)].join(delimiter))
  const before = await fingerprintOf({ engine: 'firefox' })
  appendFileSync(second, '# newer')
  expect(await fingerprintOf({ engine: 'firefox' })).not.toBe(before)
})

test("an executablePath goes to Playwright only if it is Playwright's patched build", () => {
  const firefox = { engine: 'firefox', executablePath: writeScript('') } as const
  expect(locate(firefox, true, root)[0].driver).toBe('firefox')
  writeFileSync(join(dirname(firefox.executablePath), 'playwright.cfg'), '')
  expect(locate(firefox, true, root)[0].driver).toBe('playwright')
  const launchOptions = { executablePath: writeScript('', 'pw_run.sh') }
  expect(locate({ engine: 'webkit', launchOptions }, true, root)[0].driver).toBe('playwright')
})

test('the fingerprint sees an upgrade behind a wrapper script', async () => {
  const real = writeScript('', 'real browser')
  const request = { engine: 'chromium', executablePath: writeScript(`exec "${real}" "$@"`) } as const
  const before = await fingerprintOf(request)
  appendFileSync(real, '# newer')
  expect(await fingerprintOf(request)).not.toBe(before)
})

test.runIf(process.platform === 'linux')(
  "the fingerprint sees an upgrade of WebKitGTK's library",
  async () => {
    const libraries = scratchFolder()
    const executablePath = writeScript(`\0${libraries}/webkit2gtk-4.1/MiniBrowser\0`)
    const request = { engine: 'webkit', executablePath } as const
    vi.stubEnv('PATH', dirname(writeScript('', 'Xvfb')))
    writeFileSync(join(libraries, 'libwebkit2gtk-4.1.so.0'), 'old')
    const before = await fingerprintOf(request)
    writeFileSync(join(libraries, 'libwebkit2gtk-4.1.so.0'), 'newer')
    expect(await fingerprintOf(request)).not.toBe(before)
  },
)

test("a server's fingerprint never repeats", async () => {
  const request = { engine: 'webkit', connect: { wsEndpoint: 'ws://127.0.0.1:1/' } } as const
  expect(await fingerprintOf(request)).not.toBe(await fingerprintOf(request))
})
