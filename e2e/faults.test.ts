import { readdirSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { BROWSERS, ENGINES, createProject, scratchFolder } from './run.ts'
import { descendants, survivors, ticksOf } from './support/processes.ts'

const project = createProject({ fixture: 'faults' })
const onLinux = process.platform === 'linux'
const untilStuck = (running, count) =>
  running.until(() => running.output.split('stuck now').length > count, `${count} stuck tests`)

/** Starts a run with all engines side by side, and notes every process and temporary file that it makes. */
function startWatched(args) {
  const temporary = scratchFolder('t')
  const running = project.start([...args, '--maxWorkers=4'], { env: { TMPDIR: temporary } })
  const started = []
  const watch = setInterval(() => onLinux && started.push(...descendants(running.child.pid)), 500)
  void running.exited.then(() => clearInterval(watch))

  async function expectNothingLeft() {
    expect(started.length).toBeGreaterThan(3)
    await expect.poll(() => survivors(started), { timeout: 5000 }).toEqual([])
    // Vitest's own folder has a random name of 21 characters.
    expect(readdirSync(temporary).filter((name) => !/^[\w-]{21}$/.test(name))).toEqual([])
  }
  return { running, expectNothingLeft }
}

describe('a worker that hangs or dies', () => {
  const stuck = project.read('stuck.as.test.ts')
  let running, expectNothingLeft, result
  beforeAll(async () => {
    project.write({ 'stuck.as.test.ts': null })
    ;({ running, expectNothingLeft } = startWatched(['--watch']))
    result = await running.nextReport()
  })
  afterAll(async () => {
    await running.stop()
    project.write({ 'stuck.as.test.ts': stuck })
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
  })

  test.runIf(onLinux)('leaves no core busy', async () => {
    // A spinning thread takes ticks in every second, even on a busy machine. Anything else calms down.
    const ticks = () => ticksOf(running.child.pid)
    const ticksInASecond = async () => Math.abs(ticks() - (await sleep(1000).then(ticks)))
    await expect.poll(ticksInASecond, { timeout: 60_000 }).toBeLessThan(8)
  })

  test.runIf(onLinux)('leaves nothing behind after SIGTERM', async () => {
    project.write({ 'stuck.as.test.ts': stuck })
    await untilStuck(running, ENGINES.length)
    expect((await running.stop('SIGTERM')).code).not.toBe(0)
    await expectNothingLeft()
  })
})

describe.runIf(onLinux)('a browser that fails mid-file', () => {
  const FAULTS = [
    { fault: 'its page dies', pattern: /--type=renderer|-contentproc.* tab|WebProcess/, engines: BROWSERS },
    { fault: 'the whole browser dies', pattern: /./, engines: BROWSERS },
    {
      fault: 'its socket drops',
      pattern: /network\.mojom\.NetworkService|NetworkProcess/,
      engines: ['chromium', 'webkit'],
    },
  ]
  let running, expectNothingLeft, result
  beforeAll(async () => {
    ;({ running, expectNothingLeft } = startWatched([
      'run',
      'stuck',
      ...BROWSERS.map((engine) => `--project=as:${engine}`),
    ]))
    let stuck = 0
    for (const { pattern, engines } of FAULTS) {
      await untilStuck(running, (stuck += engines.length))
      for (const { pid, command } of descendants(running.child.pid)) {
        try {
          if (pattern.test(command)) process.kill(pid, 'SIGKILL')
        } catch {
          // It went with its parent.
        }
      }
    }
    result = await running.finished()
  })
  afterAll(() => running.stop())

  test.each(FAULTS)('is replaced when $fault', ({ fault, engines }) => {
    for (const engine of engines) {
      const states = ['before', fault, `after ${fault}`].map((name) => result.test(name, engine).state)
      expect(states).toEqual(['passed', 'failed', 'passed'])
      expect(result.test(fault, engine).errors[0].message).toContain(`The connection to ${engine} was lost`)
    }
    expect(result.code).toBe(1)
  })

  test('leaves nothing behind, and nor does its successor at a normal end', () => expectNothingLeft())
})

describe.runIf(onLinux)('nothing is left behind', () => {
  test('after a bail', async () => {
    const { running, expectNothingLeft } = startWatched(['run', 'worker', '--bail=1'])
    expect((await running.finished()).code).toBe(1)
    await expectNothingLeft()
  })

  test('after Ctrl-C', async () => {
    const { running, expectNothingLeft } = startWatched(['run', 'stuck'])
    await untilStuck(running, ENGINES.length)
    expect((await running.stop('SIGINT')).code).not.toBe(0)
    await expectNothingLeft()
  })
})
