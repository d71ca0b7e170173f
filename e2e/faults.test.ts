import { setTimeout as sleep } from 'node:timers/promises'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { ENGINES, createProject } from './run.ts'
import { startWatched, untilStuck } from './support/leftovers.ts'
import { onLinux, ticksOf } from './support/processes.ts'

const project = createProject({ fixture: 'faults' })

describe('a worker that hangs or dies', () => {
  const stuck = project.read('stuck.as.test.ts')
  let running, expectNothingLeft, result
  beforeAll(async () => {
    project.write({ 'stuck.as.test.ts': null })
    ;({ running, expectNothingLeft } = startWatched(project, ['--watch']))
    result = await running.nextReport()
  })
  afterAll(() => running.stop())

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
