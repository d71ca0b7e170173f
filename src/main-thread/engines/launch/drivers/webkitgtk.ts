import { miniBrowserOf } from '../find/mini-browser.ts'
import { windowAround, type DrivenPage, type Launch } from './driver.ts'
import { freePort, LOOPBACK, sendCommand, waitForDriver } from './webdriver.ts'
import { startXvfb } from './xvfb.ts'

interface Session {
  sessionId: string
  capabilities: { browserVersion: string }
}

/**
 * Runs MiniBrowser ($0) for the driver. WebKitGTK keeps WebGL from workers unless asked, and a version that
 * does not know the switch exits with 1. The driver would wait for ever for a browser that has ended.
 */
const RUN_MINI_BROWSER = `
"$0" --features=+AllowWebGLInWorkers "$@"; status=$?
if [ $status = 1 ]; then "$0" "$@"; status=$?; fi
echo "MiniBrowser ended with exit code $status" >&2
kill $PPID`

/** A screenshot is the last frame to reach the window, which lags the page by a frame or two. */
const WAIT_FOR_PAINT = `
const frame = () => new Promise(requestAnimationFrame)
frame().then(frame).then(frame).then(arguments[0])`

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
    // With an empty cache, indexing the audio and video plug-ins would take most of a second.
    GST_PLUGIN_SYSTEM_PATH_1_0: '',
    GST_REGISTRY_FORK: 'no',
    ...env,
    ...display,
    GDK_SCALE: '1',
  })
  await waitForDriver(port, scope.signal)

  const miniBrowser = miniBrowserOf(driverPath)
  const args = ['--automation', ...(options.args ?? [])]
  const browserOptions = miniBrowser && {
    binary: '/bin/sh',
    args: ['-c', RUN_MINI_BROWSER, miniBrowser, ...args],
  }
  const { sessionId, capabilities } = await sendCommand<Session>(port, '/session', {
    capabilities: { alwaysMatch: { 'webkitgtk:browserOptions': browserOptions } },
  })
  const session = `/session/${sessionId}`
  await sendCommand(port, `${session}/window/rect`, window)
  return {
    version: `WebKitGTK ${capabilities.browserVersion}`,
    open: (url) => sendCommand(port, `${session}/url`, { url }),
    async screenshot() {
      await sendCommand(port, `${session}/execute/async`, { script: WAIT_FOR_PAINT, args: [] })
      return Buffer.from(await sendCommand<string>(port, `${session}/screenshot`), 'base64')
    },
  }
}
