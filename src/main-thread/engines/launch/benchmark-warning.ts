import type { BrowserName } from '../browser.ts'
import { checksBoundsInCode } from './drivers/bounds-checks.ts'
import type { Installation } from './find/locate.ts'
import { playwrightVersion } from './find/playwright-package.ts'

const SLOW_MEMORY =
  "Chromium's headless shell checks each memory access in code, so its benchmarks can be too slow. " +
  'Use the full browser, with launchOptions: { channel: "chromium" }.'

/**
 * Up to Playwright 1.62, the debugger inside its Firefox keeps WASM on the baseline compiler.
 * A Playwright server has the same minor version as its client, or it refuses to connect.
 */
export function benchmarkWarning(
  engine: BrowserName,
  installation: Installation,
  root: string,
): string | undefined {
  if (engine === 'chromium') return checksBoundsInCode(installation) ? SLOW_MEMORY : undefined
  if (engine !== 'firefox' || installation.driver === 'firefox') return undefined
  const version = playwrightVersion(root)
  const [major, minor] = version.split('.').map(Number)
  if (major > 1 || minor > 62) return undefined
  return (
    `The Firefox of Playwright ${version} never optimises WebAssembly, so its benchmarks can be many times too slow. ` +
    'Use Playwright 1.63 or later, or a stock Firefox by executablePath.'
  )
}
