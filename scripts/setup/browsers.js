import { join } from 'node:path'
import { asRoot, attempt, root, run, say } from './shell.js'

const ENGINES = ['chromium', 'firefox', 'webkit']
const PLAYWRIGHT_CLI = join(root, 'node_modules/playwright/cli.js')
const DOWNLOAD_TIMEOUT = 5 * 60_000

/** Uses the browsers that are there, else Playwright's downloads, else the system's packages. */
export async function ensureBrowsers() {
  const { debianPackages, findBrowser } = await import('../../dist/src/main-thread/engines/launch/index.js')
  const found = new Set()

  async function findMissing() {
    for (const engine of ENGINES.filter((name) => !found.has(name))) {
      const browser = await findBrowser({ engine }, root)
      if (!browser) continue
      found.add(engine)
      say(`Found ${engine}: ${browser.origin}`)
    }
    return ENGINES.filter((engine) => !found.has(engine))
  }

  let missing = await findMissing()
  if (missing.length > 0) {
    download(missing)
    const wanted = missing
    missing = await findMissing()
    installLibraries(wanted.filter((engine) => found.has(engine)))
  }
  if (missing.length > 0 && hasApt()) {
    installPackages(missing.flatMap((engine) => debianPackages[engine]))
    missing = await findMissing()
  }
  if (missing.length > 0) {
    throw new Error(
      `Still missing: ${missing.join(', ')}. Install with: npx playwright install --with-deps ${missing.join(' ')}`,
    )
  }
}

function download(engines) {
  say(`Downloading Playwright's build of ${engines.join(', ')}.`)
  const env = { PLAYWRIGHT_DOWNLOAD_CONNECTION_TIMEOUT: '10000', ...process.env }
  const options = { env, timeout: DOWNLOAD_TIMEOUT }
  if (!attempt(process.execPath, [PLAYWRIGHT_CLI, 'install', ...engines], options))
    say('The download failed.')
}

/** Playwright's builds for Linux do not bring their shared libraries along. */
function installLibraries(engines) {
  if (engines.length === 0 || !hasApt()) return
  say(`Installing the system libraries of ${engines.join(', ')}.`)
  run(process.execPath, [PLAYWRIGHT_CLI, 'install-deps', ...engines])
}

function installPackages(packages) {
  say(`Installing the system packages ${packages.join(' ')}.`)
  // One unreachable source fails the update, while the others may well have what we need.
  attempt(...asRoot('apt-get', ['update']))
  run(...asRoot('apt-get', ['install', '--yes', '--no-install-recommends', ...packages]))
}

function hasApt() {
  return process.platform === 'linux' && attempt('apt-get', ['--version'], { stdio: 'ignore' })
}
