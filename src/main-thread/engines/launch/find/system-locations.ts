import { posix, win32 } from 'node:path'
import type { BrowserName } from '../../browser.ts'

interface Product {
  /** Playwright's name for it. */
  channel?: string
  /** Names to look for on the PATH. */
  commands: string[]
  linux: string[]
  /** Under an Applications folder. */
  darwin?: string
  /** Under Program Files or the user's local application data. */
  win32?: string
}

/** In order of preference. */
const PRODUCTS: Record<BrowserName, Product[]> = {
  chromium: [
    {
      commands: ['chromium', 'chromium-browser'],
      linux: ['/usr/lib/chromium/chromium', '/usr/lib64/chromium-browser/chromium-browser'],
      darwin: 'Chromium.app/Contents/MacOS/Chromium',
      win32: 'Chromium/Application/chrome.exe',
    },
    {
      channel: 'chrome',
      commands: ['google-chrome-stable', 'google-chrome', 'chrome'],
      linux: ['/opt/google/chrome/chrome'],
      darwin: 'Google Chrome.app/Contents/MacOS/Google Chrome',
      win32: 'Google/Chrome/Application/chrome.exe',
    },
    {
      channel: 'msedge',
      commands: ['microsoft-edge-stable', 'microsoft-edge', 'msedge'],
      linux: ['/opt/microsoft/msedge/msedge'],
      darwin: 'Microsoft Edge.app/Contents/MacOS/Microsoft Edge',
      win32: 'Microsoft/Edge/Application/msedge.exe',
    },
  ],
  firefox: [
    {
      channel: 'moz-firefox',
      commands: ['firefox', 'firefox-esr'],
      linux: [
        '/usr/lib/firefox/firefox',
        '/usr/lib64/firefox/firefox',
        '/opt/firefox/firefox',
        '/usr/lib/firefox-esr/firefox-esr',
      ],
      darwin: 'Firefox.app/Contents/MacOS/firefox',
      win32: 'Mozilla Firefox/firefox.exe',
    },
  ],
  webkit: [{ commands: ['WebKitWebDriver'], linux: [] }],
}

/** Where the system's browser may be, best first. With a `channel`, that product alone, or nothing if unknown. */
export function systemLocations(
  engine: BrowserName,
  platform: NodeJS.Platform,
  env: NodeJS.ProcessEnv,
  channel?: string,
): string[] {
  if (engine === 'webkit' && (platform === 'darwin' || platform === 'win32')) return []
  return PRODUCTS[engine]
    .filter((product) => !channel || product.channel === channel)
    .flatMap((product) => [
      ...product.commands.flatMap((command) => commandLocations(command, platform, env)),
      ...installLocations(product, platform, env),
    ])
}

/** Where `command` may be: on the PATH, or where Linux packages put commands. */
export function commandLocations(
  command: string,
  platform: NodeJS.Platform,
  env: NodeJS.ProcessEnv,
): string[] {
  const path = platform === 'win32' ? win32 : posix
  const file = platform === 'win32' ? `${command}.exe` : command
  const listed = (env.PATH ?? env.Path ?? '').split(path.delimiter).map((entry) => entry.replaceAll('"', ''))
  const usual = platform === 'linux' ? ['/usr/local/bin', '/usr/bin'] : []
  return [...new Set([...listed, ...usual])].filter(path.isAbsolute).map((folder) => path.join(folder, file))
}

function installLocations(product: Product, platform: NodeJS.Platform, env: NodeJS.ProcessEnv): string[] {
  if (platform === 'darwin') {
    const folders = ['/Applications', env.HOME && `${env.HOME}/Applications`]
    return folders.flatMap((folder) => (folder && product.darwin ? posix.join(folder, product.darwin) : []))
  }
  if (platform === 'win32') {
    const folders = [env.LOCALAPPDATA, env.PROGRAMFILES, env['PROGRAMFILES(X86)']]
    return folders.flatMap((folder) => (folder && product.win32 ? win32.join(folder, product.win32) : []))
  }
  return product.linux
}
