import { readdirSync, writeFileSync } from 'node:fs'
import { beforeAll, describe, expect, test } from 'vitest'
import { BROWSERS, ENGINES, config, createProject, scratchFolder, spec, verdicts } from './run.ts'
import { descendants, survivors } from './support/processes.ts'

const project = createProject({ fixture: 'faults' })
const onLinux = process.platform === 'linux'
const stuckCount = ({ output }) => output.split('stuck now').length - 1
const sleep = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds))

describe('a worker that hangs or dies', () => {
  let result
  beforeAll(async () => {
    result = await project.run(['worker', '--maxWorkers=4'])
  })

  test.each(ENGINES)('costs one test each time in %s', (engine) => {
    const outcomes = result.tests
      .filter((each) => each.project === `as:${engine}`)
      .map(({ name, errors }) => [name, errors[0]?.message])
    expect(Object.fromEntries(outcomes)).toEqual({
      ...Object.fromEntries(
        Array.from({ length: 10 }, (_, index) => [
          `hang ${index}`,
          expect.stringContaining('Test timed out in 30ms'),
        ]),
      ),
      'a host import hangs': expect.stringMatching(/Test timed out in 30ms.*hangs in a host import/),
      'after the hang': undefined,
      'the worker closes': 'The worker was closed.',
      'after the close': undefined,
      'the host throws between tests': expect.stringMatching(/The worker had an uncaught error.*JSON/),
      'after the throw': undefined,
    })
    expect(result.test('a host import hangs', engine).logs).toBe('about to hang\n')
    expect(result.file('worker.as.test.ts', engine).logs).toBe('top level\n')
    expect(result.code).toBe(1)
  })
})

test.runIf(onLinux)('no core stays busy after hangs, in any browser', async () => {
  const running = project.start(['--watch', 'worker', '--maxWorkers=4', '-t', 'hang 0|import hangs'])
  await running.nextReport()
  const ticks = () => descendants(running.child.pid).reduce((sum, each) => sum + each.ticks, 0)
  // A spinning thread takes a hundred ticks in every second; anything else calms down.
  const ticksInASecond = async () => -ticks() + (await sleep(1000).then(ticks))
  await expect.poll(ticksInASecond, { timeout: 30_000 }).toBeLessThan(20)
  await running.stop()
})

describe.runIf(onLinux)('a browser that fails mid-file is replaced', () => {
  const PAGE = /--type=renderer|-contentproc.* tab|WebKitWebProcess|WebProcess/
  const NETWORK = /network\.mojom\.NetworkService|NetworkProcess/

  test.each([
    { fault: 'the whole browser dies', pattern: /./, engines: BROWSERS },
    { fault: 'its page dies', pattern: PAGE, engines: BROWSERS },
    { fault: 'its socket drops', pattern: NETWORK, engines: ['chromium', 'webkit'] },
  ])('when $fault', async ({ pattern, engines }) => {
    const running = project.start([
      'run',
      'stuck',
      '--maxWorkers=3',
      ...engines.map((engine) => `--project=as:${engine}`),
    ])
    await running.until(() => stuckCount(running) === engines.length, 'all engines stuck')
    for (const { pid, command } of descendants(running.child.pid)) {
      try {
        if (pattern.test(command)) process.kill(pid, 'SIGKILL')
      } catch {
        // It went with its parent.
      }
    }
    const result = await running.finished()
    for (const engine of engines) {
      expect(['before', 'stuck', 'after'].map((name) => result.test(name, engine).state)).toEqual([
        'passed',
        'failed',
        'passed',
      ])
      expect(result.test('stuck', engine).errors[0].message).toContain(`The connection to ${engine} was lost`)
    }
    expect(result.code).toBe(1)
  })
})

describe.runIf(onLinux)('nothing is left behind', () => {
  test.each([
    { end: 'a normal end', args: ['worker', '-t', 'after the hang'], code: 0 },
    { end: 'a bail', args: ['worker', '--bail=1'], code: 1 },
    { end: 'Ctrl-C', args: ['stuck'], signal: 'SIGINT' },
    { end: 'SIGTERM', args: ['stuck'], signal: 'SIGTERM' },
  ])('after $end', async ({ args, signal, code }) => {
    const temporary = scratchFolder('t')
    const running = project.start(['run', ...args, '--maxWorkers=4'], { env: { TMPDIR: temporary } })
    const started = []
    const watch = setInterval(() => started.push(...descendants(running.child.pid)), 200)
    if (signal) await running.until(() => stuckCount(running) === ENGINES.length, 'all engines stuck')
    const result = await (signal ? running.stop(signal) : running.finished())
    clearInterval(watch)

    expect(started.length).toBeGreaterThan(3)
    await expect.poll(() => survivors(started), { timeout: 5000 }).toEqual([])
    // Vitest's own folder has a random name of 21 characters.
    expect(readdirSync(temporary).filter((name) => !/^[\w-]{21}$/.test(name))).toEqual([])
    if (signal) expect(result.code).not.toBe(0)
    else expect(result.code).toBe(code)
  })
})

test('a browser that never starts fails its files, once and in time', async () => {
  const broken = createProject({
    files: { 'a.as.test.ts': spec(`test('a', () => {})`), 'b.as.test.ts': spec(`test('b', () => {})`) },
  })
  const executablePath = broken.path('browser.sh')
  const engines = [
    ...['chromium', 'firefox'].map((engine) => ({
      engine,
      executablePath,
      launchOptions: { timeout: 1500 },
    })),
    'node',
  ]
  broken.write({ 'vitest.config.ts': config({ engines }) })
  writeFileSync(executablePath, '#!/bin/sh\nexec sleep 600\n', { mode: 0o755 })
  const result = await broken.run()
  expect(verdicts(result)).toEqual(['as:node > a: passed', 'as:node > b: passed'])
  for (const engine of ['chromium', 'firefox'])
    expect(result.file('b.as.test.ts', engine).errors[0].message).toMatch(
      new RegExp(`Cannot start ${engine}.*1500 ?ms`, 's'),
    )
  expect(result.code).toBe(1)
})

test('a compile that crashes or hangs fails its file alone', async () => {
  const names = ['exits', 'throws', 'hangs', 'fine']
  const result = await createProject({
    files: {
      ...Object.fromEntries(names.map((name) => [`${name}.as.test.ts`, spec(`test('${name}', () => {})`)])),
      'vitest.config.ts': config({ engines: ['node'], compilerFlags: ['--transform', './transform.mjs'] }),
      'transform.mjs': `export default class { afterParse({ sources }) {
        const compiles = (name) => sources.some((source) => source.normalizedPath.startsWith(name))
        if (compiles('exits')) process.exit(7)
        if (compiles('throws')) throw new Error('the transform objects')
        while (compiles('hangs'));
      } }`,
    },
  }).run([], { env: { VITEST_AS_COMPILE_TIMEOUT: '10000' } })
  expect(Object.fromEntries(result.files.map(({ file, errors }) => [file, errors[0]?.message]))).toEqual({
    'exits.as.test.ts': expect.stringContaining('exited with code 7'),
    'throws.as.test.ts': expect.stringContaining('the transform objects'),
    'hangs.as.test.ts': expect.stringContaining('Look for a transform that never ends'),
    'fine.as.test.ts': undefined,
  })
  expect(result.output).toMatch(/Compiling AssemblyScript: \d of 4 files to go/)
  expect(result.code).toBe(1)
})

describe('a broken imports module fails the file with the cause', () => {
  const broken = createProject({
    files: {
      'vitest.config.ts': config({ engines: ENGINES, imports: 'imports.js' }, { hookTimeout: 500 }),
      'a.as.test.ts': spec(`test('a', () => {})`),
    },
  })

  test.each([
    ['throw new Error("at load")', 'The imports module failed to load: at load', ENGINES],
    [
      'export default async () => { throw new Error("in the function") }',
      'The function of the imports module failed: in the function',
      ENGINES,
    ],
    ['import "./absent.js"', 'Cannot bundle the imports module imports.js', ['node']],
    ['export const env = {}', 'must have a function as its default export', ['node']],
    ['export default () => {}', 'it returned undefined', ['node']],
    ['export default () => new Promise(() => {})', 'timed out in 500ms', ['node']],
  ])('%s', async (code, message, engines) => {
    const result = await broken
      .write({ 'imports.js': code })
      .run(engines.map((engine) => `--project=as:${engine}`))
    expect(result.files.map(({ errors }) => errors[0].message)).toEqual(
      engines.map(() => expect.stringContaining(message)),
    )
    expect(result.code).toBe(1)
  })
})
