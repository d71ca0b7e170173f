import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { BROWSERS, ENGINES, createProject } from '../run.ts'
import { startWatched, untilStuck } from '../support/leftovers.ts'
import { descendants, onLinux } from '../support/processes.ts'

// Every engine spins, so these runs load the whole machine.
const project = createProject({ fixture: 'faults' })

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
    ;({ running, expectNothingLeft } = startWatched(project, [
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
    const { running, expectNothingLeft } = startWatched(project, ['run', 'worker', '--bail=1'])
    expect((await running.finished()).code).toBe(1)
    await expectNothingLeft()
  })

  test('after Ctrl-C', async () => {
    const { running, expectNothingLeft } = startWatched(project, ['run', 'stuck'])
    await untilStuck(running, ENGINES.length)
    expect((await running.stop('SIGINT')).code).not.toBe(0)
    await expectNothingLeft()
  })
})
