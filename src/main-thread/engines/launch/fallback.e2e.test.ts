import { dirname } from 'node:path'
import { chromium } from 'playwright'
import { expect, onTestFinished, test, vi } from 'vitest'
import { systemLocations } from './find/system-locations.ts'
import { usePrivateTmpdir, writeScript } from './fixtures/private-tmpdir.ts'
import { launchBrowser } from './index.ts'

// Only the places where browsers are looked for are replaced. All that is found is really started.
vi.mock('./find/system-locations.ts', { spy: true })
const real = await vi.importActual('./find/system-locations.ts')

const settings = { headless: true, viewport: { width: 400, height: 300 } }
const broken = (words) => writeScript(`echo "${words}" >&2; exit 1`)

function findOnly(paths) {
  vi.stubEnv('PLAYWRIGHT_BROWSERS_PATH', dirname(paths[0]))
  vi.mocked(systemLocations).mockReturnValue(paths)
}

test('a browser that does not start gives way to the next, and is named', async () => {
  const working = [
    chromium.executablePath(),
    ...real.systemLocations('chromium', process.platform, process.env),
  ]
  const tmp = usePrivateTmpdir()
  const first = broken('no such library')
  findOnly([first, ...working])

  const browser = await launchBrowser({ engine: 'chromium' }, settings, process.cwd())
  onTestFinished(browser.close)
  expect(browser.version).toMatch(/^Chromium \d+\./)
  expect(browser.origin).toContain(`; ${first} did not start`)
  await browser.close()
  await tmp.expectNothingLeft()
})

test('when none starts, the error has the words of each, and ends with the command that installs one', async () => {
  const tmp = usePrivateTmpdir()
  findOnly([broken('no such library'), broken('no such profile')])
  await expect(launchBrowser({ engine: 'firefox' }, settings, process.cwd())).rejects.toThrow(
    /no such library[^]*no such profile\n\nNo firefox that was found starts\. Install it with: npx playwright install .*firefox(\n.*firefox-esr)?$/,
  )
  await tmp.expectNothingLeft()
})

test('a launch that is called off tries no other browser', async () => {
  const tmp = usePrivateTmpdir()
  findOnly([writeScript('sleep 600'), broken('the second')])
  const ended = new AbortController()
  const launching = launchBrowser({ engine: 'firefox' }, { ...settings, signal: ended.signal }, process.cwd())
  await expect.poll(tmp.processes, { timeout: 60_000 }).not.toEqual([])
  ended.abort()
  await expect(launching).rejects.toThrow(/it was closed\.$/)
  await tmp.expectNothingLeft()
})
