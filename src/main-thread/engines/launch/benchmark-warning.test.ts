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
