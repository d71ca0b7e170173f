import type { BrowserName } from '../browser.ts'
import type { Installation } from './find/locate.ts'
import { playwrightVersion } from './find/playwright-package.ts'

/**
 * Up to Playwright 1.62, the debugger inside its Firefox keeps WASM on the baseline compiler.
 * A Playwright server has the same minor version as its client, or it refuses to connect.
 */
export function benchmarkWarning(
  engine: BrowserName,
  { driver }: Installation,
  root: string,
): string | undefined {
  if (engine !== 'firefox' || driver === 'firefox') return undefined
  const version = playwrightVersion(root)
  const [major, minor] = version.split('.').map(Number)
  if (major > 1 || minor > 62) return undefined
  return (
    `The Firefox of Playwright ${version} never optimises WebAssembly, so its benchmarks can be many times too slow. ` +
    'Use Playwright 1.63 or later, or a stock Firefox by executablePath.'
  )
}
