import { expect, test } from 'vitest'
import { API, BROWSERS, config, createProject } from './run.ts'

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

test('a benchmark that traps fails the run', async () => {
  project.edit('sum.as.bench.ts', 'spin(100)', '{ unreachable() }')
  const result = await project
    .start(['bench', '--run', '--project=as:chromium'], { reporter: false })
    .finished()
  expect(result.output).toContain('RuntimeError: unreachable')
  expect(result.code).toBe(1)
})
