import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import asc from 'assemblyscript/asc'
import { chromium } from 'playwright'
import { findBrowser } from '../dist/src/main-thread/engines/launch/index.js'
import { CHALLENGE, shrinkWithFastCheck } from './challenge.js'
import { OURS, VITEST, Workspace, median, ourConfig } from './workspace.js'

const KERNELS = `
export function zigzag(n: i32): i32 {
  const code = u32((n << 1) ^ (n >> 31))
  return (code >>> 1) ^ -(code & 1)
}
export function checksum(data: Uint8Array): i32 {
  let sum = 0
  for (let at = 0; at < data.length; at++) sum = (sum * 31 + data[at]) % 65521
  return sum
}`

/** The runs, and the same property in AssemblyScript and for fast-check. */
const PROPERTIES = {
  'an integer, expect': [
    100_000,
    'const n = g.int<i32>(); expect(zigzag(n)).toBe(n)',
    'fc.integer(), (n) => { expect(zigzag(n)).toBe(n) }',
  ],
  'an integer, a bare condition': [
    200_000,
    'const n = g.int<i32>(); assert(zigzag(n) == n)',
    'fc.integer(), (n) => zigzag(n) === n',
  ],
  'up to 64 bytes, expect': [
    20_000,
    'expect(checksum(g.bytes(64))).toBeLessThan(65521)',
    "fc.uint8Array({ maxLength: 64, size: 'max' }), (data) => { expect(checksum(data)).toBeLessThan(65521) }",
  ],
}
const ROUNDS = 5

/** Runs Vitest, which may fail, and gives the tests of its JSON report. */
async function testsOf(workspace, args, engines) {
  const running = workspace.start(
    [VITEST, 'run', '--reporter=json', '--outputFile=report.json', ...args],
    engines,
  )
  await running.ended
  const { testResults } = JSON.parse(readFileSync(join(workspace.root, 'report.json'), 'utf8'))
  const tests = testResults.flatMap((file) => file.assertionResults)
  if (tests.length === 0) throw new Error(`No test ran:\n${running.output}${testResults[0]?.message}`)
  return tests
}

/** Cases a second in Chromium. fast-check runs in Vitest's browser mode, and calls the same code through asc's bindings. */
export async function propertySpeed() {
  const each = (write) =>
    Object.entries(PROPERTIES)
      .flatMap((entry) => Array(ROUNDS).fill(write(...entry.flat())))
      .join('\n')
  const executablePath = existsSync(chromium.executablePath())
    ? undefined
    : (await findBrowser({ engine: 'chromium' }, '.')).origin
  const workspace = new Workspace({
    'kernels.ts': KERNELS,
    'ours.as.test.ts': `import { Gen, TestOptions, expect, test } from '${OURS}'
      import { checksum, zigzag } from './kernels'
      ${each((name, runs, ours) => `test.prop('${name}', TestOptions.runs(${runs}), (g: Gen) => { ${ours} })`)}`,
    'ours.config.js': ourConfig(),
    'peer.test.js': `import fc from 'fast-check'
      import { expect, test } from 'vitest'
      import { checksum, zigzag } from './build/kernels.js'
      ${each((name, runs, _, peer) => `test('${name}', () => fc.assert(fc.property(${peer}), { numRuns: ${runs} }), 0)`)}`,
    'peer.config.js': `import { playwright } from '@vitest/browser-playwright'
      const provider = playwright({ launchOptions: ${JSON.stringify({ executablePath })} })
      export default {
        optimizeDeps: { include: ['fast-check'] },
        test: { include: ['peer.test.js'], browser: { enabled: true, headless: true, provider, instances: [{ browser: 'chromium' }] } },
      }`,
  })
  const { error } = await asc.main([
    'kernels.ts',
    '--baseDir',
    workspace.root,
    '-o',
    'build/kernels.wasm',
    '--bindings',
    'esm',
  ])
  if (error) throw error

  const ours = await testsOf(workspace, ['--config=ours.config.js', 'ours.as'], 'chromium')
  const peer = await testsOf(workspace, ['--config=peer.config.js'], 'chromium')
  const failed = [...ours, ...peer].find(({ status }) => status !== 'passed')
  if (failed) throw new Error(`${failed.title}: ${failed.failureMessages}`)
  return Object.fromEntries(
    Object.entries(PROPERTIES).map(([name, [runs]]) => {
      const [mine, theirs] = [ours, peer].map((tests) =>
        Math.round(
          (1000 * runs) / median(tests.filter(({ title }) => title === name).map(({ duration }) => duration)),
        ),
      )
      return [name, { 'cases a second': mine, 'fast-check': theirs, ratio: +(mine / theirs).toFixed(2) }]
    }),
  )
}

const SEEDS = 20

/** A case is as small as another if it has the same parts, in whatever order. */
const partsOf = (text) => text.match(/-?\d+|[[(+/]/g).toSorted()

/** Of so many searches with different seeds, how many end at the known minimum. */
export async function shrinkingChallenge() {
  const source = readFileSync(
    new URL('../e2e/fixtures/properties/challenge.as.test.ts', import.meta.url),
    'utf8',
  )
  const workspace = new Workspace({
    'challenge.as.test.ts': source.replace(/TestOptions.runs\(\d+\)/, `$&.repeats(${SEEDS - 1})`),
    'vitest.config.js': ourConfig(),
  })
  const tests = await testsOf(workspace, ['--sequence.seed=1'], 'node')
  return Object.fromEntries(
    [...source.matchAll(/Smallest: (.*)\n\s*test.prop\('(.*?)'/g)].map(([, smallest, name]) => {
      const { failureMessages, duration } = tests.find(({ title }) => title === name)
      const ours = failureMessages.map((message) => message.split('\n')[0].replace('Error: ', ''))
      const start = performance.now()
      const peer = Array.from({ length: SEEDS }, (_, seed) => shrinkWithFastCheck(CHALLENGE[name], seed))
      const reached = (cases) =>
        cases.filter((each) => each && `${partsOf(each)}` === `${partsOf(smallest)}`).length
      const size = (cases) => median(cases.filter(Boolean).map((each) => partsOf(each).length))
      return [
        name,
        {
          [`minimum, of ${SEEDS}`]: reached(ours),
          'fast-check': reached(peer),
          'median parts': size(ours),
          'fast-check, parts': size(peer),
          ms: Math.round(duration / SEEDS),
          'fast-check, ms': Math.round((performance.now() - start) / SEEDS),
        },
      ]
    }),
  )
}

/** The resident megabytes of a process, and of all that it started. */
function megabytesOf(pid) {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number))
  const below = (parent) =>
    rows.filter((row) => row[1] === parent).reduce((sum, row) => sum + row[2] + below(row[0]), 0)
  return {
    'Node, MB': Math.round(rows.find((row) => row[0] === pid)[2] / 1024),
    'Chromium, MB': Math.round(below(pid) / 1024),
  }
}

/** Memory at each tenth of a guided search, in which some cases grow the memory and so need a fresh instance. */
export async function searchMemory(seconds) {
  const workspace = new Workspace({
    'kernels.ts': KERNELS,
    'search.as.test.ts': `import { Gen, expect, test } from '${OURS}'
      import { checksum } from './kernels'
      test.prop('search', (g: Gen) => {
        const data = g.bytes()
        if (checksum(data) % 50 == 7) memory.grow(2)
        expect(g.string().split(',').join(',').length + checksum(data)).toBeLessThan(70000)
      })`,
    'vitest.config.js': ourConfig(),
  })
  process.env.VITEST_AS_FUZZ = String(seconds)
  const running = workspace.start([VITEST, 'run'], 'chromium')
  delete process.env.VITEST_AS_FUZZ
  while (!running.output.includes('Fuzzing') && running.child.exitCode === null) await sleep(100)

  const rows = {}
  const start = performance.now()
  // The first line of progress comes after a second, and the last sample must come before the end.
  const step = (seconds - 3) / 10
  for (let tenth = 1; tenth <= 10 && running.child.exitCode === null; tenth++) {
    await sleep(start + 1000 * step * tenth - performance.now())
    const [, cases] = [...running.output.matchAll(/: ([\d,]+) cases,/g)].at(-1)
    rows[`${Math.round(1 + tenth * step)} s`] = { cases, ...megabytesOf(running.child.pid) }
  }
  const [code] = await running.ended
  if (code !== 0) throw new Error(`The search failed:\n${running.output}`)
  return rows
}
