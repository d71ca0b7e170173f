import { unlinkSync, writeFileSync } from 'node:fs'
import { chromium } from 'playwright'
import { expect, test } from 'vitest'
import { API, BROWSERS, REPO, config, createProject } from '../run.ts'
import { chromiumPath } from '../support/chromium.ts'

const project = createProject({
  files: {
    'vitest.config.ts': config({ engines: BROWSERS }),
    'sum.as.bench.ts': `import { BenchOptions, bench, blackbox, describe } from '${API}'
console.log('level ' + ASC_OPTIMIZE_LEVEL.toString())
function spin(turns: i32): void { for (let turn = 0; turn < turns; turn++) blackbox(turn) }
const brief = BenchOptions.time(1).warmupTime(1)
describe('spin', () => {
  bench('short', () => spin(100), brief)
  bench('long', () => spin(100_000), brief)
})`,
  },
})

test('vitest bench times an optimised build in each engine, side by side and as JSON', async () => {
  const result = await project
    .start(['bench', '--run', '--outputJson=bench.json'], { reporter: false })
    .finished()
  expect(result.code, result.output).toBe(0)
  expect(result.output).toContain('level 3')
  expect(result.output).not.toContain('never optimises')
  expect(result.output).toMatch(
    /Operations a second\n +chromium +firefox +webkit\n( +[\d,]+ ±[\d.]+%){3} +sum\.as\.bench\.ts > spin > short\n/,
  )

  const { files } = JSON.parse(project.read('bench.json'))
  expect(files).toHaveLength(3)
  for (const { groups } of files) {
    const [short, long] = groups[0].benchmarks
    expect(short.sampleCount).toBeGreaterThanOrEqual(10)
    // A thousand times the work, had none of it been optimised away.
    expect(short.hz / long.hz).toBeGreaterThan(20)
  }
})

test('a benchmark that traps fails the run, and a Firefox that never optimises is warned of', async () => {
  // Chromium plays the Firefox of an old Playwright, which is told from a stock one by its playwright.cfg.
  const executablePath = project.path('old/firefox')
  unlinkSync(project.path('node_modules/playwright'))
  project.write({
    'vitest.config.ts': config({ engines: [{ engine: 'firefox', executablePath }] }),
    'old/playwright.cfg': '',
    'traps.as.bench.ts': `import { bench } from '${API}'\nbench('traps', () => { unreachable() })`,
    'node_modules/playwright/package.json': '{ "version": "1.62.0" }',
    'node_modules/playwright/index.js': `exports.firefox = require(${JSON.stringify(`${REPO}node_modules/playwright`)}).chromium`,
  })
  writeFileSync(
    executablePath,
    `#!/bin/sh\nexec "${(await chromiumPath()) ?? chromium.executablePath()}" "$@"`,
    { mode: 0o755 },
  )
  const result = await project.start(['bench', '--run', 'traps'], { reporter: false }).finished()
  expect(result.output).toContain('RuntimeError: unreachable')
  expect(result.output.match(/The Firefox of Playwright 1\.62\.0 never optimises/g)).toHaveLength(1)
  expect(result.code).toBe(1)
})
