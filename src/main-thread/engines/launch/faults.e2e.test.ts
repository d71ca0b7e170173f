import { describe, expect, test, vi } from 'vitest'
import type { Browser, BrowserRequest } from '../browser.ts'
import { freePort } from './drivers/webdriver.ts'
import { locate } from './find/locate.ts'
import { usePrivateTmpdir, writeScript } from './fixtures/private-tmpdir.ts'
import { findBrowser, launchBrowser } from './index.ts'

const root = process.cwd()

function launch(request: BrowserRequest, headless: boolean = true): Promise<Browser> {
  return launchBrowser(request, { headless, viewport: { width: 400, height: 300 } }, root)
}

describe.for(['chromium', 'firefox', 'webkit'] as const)('%s', (engine) => {
  test('that exits at once is reported with its output', async () => {
    const tmp = usePrivateTmpdir()
    const executablePath = writeScript('sleep 600 & echo "no such library" >&2; exit 5')
    await expect(launch({ engine, executablePath })).rejects.toThrow(
      new RegExp(`Cannot start ${engine} .*exit code 5[^]*no such library`),
    )
    await tmp.expectNothingLeft()
  })

  test('that never starts is given up on', async () => {
    const tmp = usePrivateTmpdir()
    const executablePath = writeScript('trap "" TERM; echo "still thinking" >&2; sleep 600')
    await expect(launch({ engine, executablePath, launchOptions: { timeout: 1500 } })).rejects.toThrow(
      /no answer in 1500 ms[^]*still thinking/,
    )
    await tmp.expectNothingLeft()
  })

  test('that is missing is reported with the command that installs it', async () => {
    const request = { engine, executablePath: '/no/such/browser' }
    expect(await findBrowser(request, root)).toBeUndefined()
    await expect(launch(request)).rejects.toThrow(
      new RegExp(`/no/such/browser[^]*npx playwright install .*${engine}`),
    )
  })
})

test.runIf(process.platform === 'linux')(
  "a helper that leaves the browser's process group is ended too",
  async () => {
    const tmp = usePrivateTmpdir()
    const helper = `setsid sh -c 'while :; do mkdir -p "$HOME/reports"; sleep 0.05; done' >/dev/null 2>&1 &`
    const executablePath = writeScript(`${helper}\nuntil [ -d "$HOME/reports" ]; do sleep 0.05; done; exit 5`)
    await expect(launch({ engine: 'firefox', executablePath })).rejects.toThrow('exit code 5')
    await tmp.expectNothingLeft()
  },
)

test.runIf(locate({ engine: 'webkit' }, true, root)[0].driver === 'webkitgtk')(
  'WebKitGTK that exits behind its driver is reported at once',
  async () => {
    const tmp = usePrivateTmpdir()
    await expect(launch({ engine: 'webkit', launchOptions: { args: ['--no-such-option'] } })).rejects.toThrow(
      /WebKitWebDriver ended[^]*--no-such-option/,
    )
    await tmp.expectNothingLeft()
  },
)

test.runIf(process.platform === 'linux').for(['chromium', 'firefox'] as const)(
  'a headed %s without a display is refused',
  async (engine) => {
    usePrivateTmpdir()
    vi.stubEnv('DISPLAY', undefined).stubEnv('WAYLAND_DISPLAY', undefined)
    await expect(launch({ engine }, false)).rejects.toThrow(`Cannot show ${engine}: there is no display`)
  },
)

test('a Playwright server that is not there is reported', async () => {
  const tmp = usePrivateTmpdir()
  const connect = { wsEndpoint: `ws://127.0.0.1:${await freePort()}/` }
  await expect(launch({ engine: 'firefox', connect })).rejects.toThrow(/Cannot start firefox[^]*ECONNREFUSED/)
  await tmp.expectNothingLeft()
})
