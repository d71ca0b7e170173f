import { miniBrowserOf } from '../find/mini-browser.ts'
import { windowAround, type DrivenPage, type Launch } from './driver.ts'
import { freePort, LOOPBACK, sendCommand, waitForDriver } from './webdriver.ts'
import { startXvfb } from './xvfb.ts'

interface Session {
  sessionId: string
  capabilities: { browserVersion: string }
}

/** Drives WebKitGTK's MiniBrowser through WebKitWebDriver. It has no headless mode, hence the virtual display. */
export async function startWebKitGtk(launch: Launch): Promise<DrivenPage> {
  const { installation, options, viewport, env, scope } = launch
  const driverPath = installation.executablePath!
  const window = windowAround(viewport)
  const display = installation.xvfb ? await startXvfb(installation.xvfb, window, launch) : undefined
  const port = await freePort()
  scope.spawn(driverPath, [`--host=${LOOPBACK}`, `--port=${port}`], {
    // WebKitGTK would send even loopback requests to a proxy.
    GIO_USE_PROXY_RESOLVER: 'dummy',
    ...env,
    ...display,
    GDK_SCALE: '1',
  })
  await waitForDriver(port, scope.signal)

  const binary = miniBrowserOf(driverPath)
  const args = ['--automation', `--geometry=${window.width}x${window.height}`, ...(options.args ?? [])]
  const { sessionId, capabilities } = await sendCommand<Session>(port, '/session', {
    capabilities: { alwaysMatch: { 'webkitgtk:browserOptions': binary && { binary, args } } },
  })
  const session = `/session/${sessionId}`
  return {
    version: `WebKitGTK ${capabilities.browserVersion}`,
    open: (url) => sendCommand(port, `${session}/url`, { url }),
    screenshot: async () => Buffer.from(await sendCommand<string>(port, `${session}/screenshot`), 'base64'),
  }
}
