import { expect, test } from 'vitest'
import { benchmarkWarning } from './benchmark-warning.ts'
import { projectWithPlaywright } from './fixtures/playwright.ts'

test.for([
  ['firefox', 'playwright', '1.50.0', true],
  ['firefox', 'playwright', '1.62.9', true],
  ['firefox', 'server', '1.62.0', true],
  ['firefox', 'playwright', '1.63.0', false],
  ['firefox', 'playwright', '1.100.0', false],
  ['firefox', 'playwright', '2.0.0', false],
  ['firefox', 'firefox', '1.50.0', false],
  ['chromium', 'playwright', '1.50.0', false],
])('%s under the driver %s, with Playwright %s, is warned of: %s', ([engine, driver, version, isWarned]) => {
  expect(benchmarkWarning(engine, { driver }, projectWithPlaywright(version))).toEqual(
    isWarned ? expect.stringContaining(`Playwright ${version} never optimises WebAssembly`) : undefined,
  )
})

test.runIf(process.platform === 'linux').for([
  [{ build: '/builds/chromium_headless_shell-1200' }, true],
  [{ executablePath: '/opt/chrome-headless-shell' }, true],
  [{ build: '/builds/chromium-1200', channel: 'chromium' }, false],
  [{ executablePath: '/usr/bin/chromium-headless-shell' }, false],
  [{ executablePath: '/usr/bin/chromium' }, false],
])('the Chromium %j is warned of: %s', ([installation, isWarned]) => {
  expect(benchmarkWarning('chromium', { driver: 'playwright', ...installation }, '.')).toEqual(
    isWarned ? expect.stringContaining('checks each memory access') : undefined,
  )
})
