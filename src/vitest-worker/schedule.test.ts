import { expect, test, vi } from 'vitest'
import { Schedule } from './schedule.ts'

const step = (task, attempt = 0) => ({ kind: 'test', task, name: '', attempt, repeat: 0 })
const labelOf = ({ task, attempt }) => (attempt ? `${task} again` : `${task}`)

/** A session whose engine stops after a failure, as the worker does. `behave` gives a step's outcome. */
function scheduleOf(tasks, behave = () => 'passes') {
  const batches = []
  const port = {}
  const session = {
    async run(steps) {
      batches.push([])
      for (const each of steps) {
        await new Promise(setImmediate)
        const behaviour = behave(each)
        if (behaviour === 'is lost') return
        if (behaviour === 'breaks') throw new Error('the channel broke')
        batches.at(-1).push(labelOf(each))
        const log = { level: 'info', text: `from ${labelOf(each)}` }
        port.onEvent({ event: 'steps', events: [{ log }, { outcome: { of: labelOf(each) } }] })
        if (behaviour === 'fails') return
      }
    },
  }
  const printed = vi.spyOn(console, 'info').mockReset().mockReturnValue()
  const schedule = new Schedule({ session, port }, () => tasks.map((task) => step(task)))
  return { batches, printed, take: async (...args) => (await schedule.take(step(...args))).of }
}

test('the engine runs the whole plan at the first question, and output waits for its test', async () => {
  const { batches, printed, take } = scheduleOf([1, 2, 3])
  expect(await take(1)).toBe('1')
  await vi.waitFor(() => expect(batches).toEqual([['1', '2', '3']]))
  expect(printed.mock.calls).toEqual([['%s', 'from 1']])
  expect([await take(2), await take(3)]).toEqual(['2', '3'])
  expect(printed).toHaveBeenCalledTimes(3)
  expect(batches).toHaveLength(1)
})

test('a retry runs at once, and the plan goes on behind it', async () => {
  const { batches, take } = scheduleOf([1, 2, 3], ({ task, attempt }) => task === 2 && !attempt && 'fails')
  expect([await take(1), await take(2), await take(2, 1), await take(3)]).toEqual(['1', '2', '2 again', '3'])
  expect(batches).toEqual([
    ['1', '2'],
    ['2 again', '3'],
  ])
})

test('a step outside the plan runs alone', async () => {
  const { batches, take } = scheduleOf([])
  expect([await take(7), await take(5)]).toEqual(['7', '5'])
  expect(batches).toEqual([['7'], ['5']])
})

test('a long plan goes in batches, and no step runs twice', async () => {
  const tasks = Array.from({ length: 1200 }, (_, index) => index)
  const { batches, take } = scheduleOf(tasks)
  for (const task of tasks) expect(await take(task)).toBe(`${task}`)
  expect(batches.map(({ length }) => length)).toEqual([500, 500, 200])
})

test.each([
  ['is lost', 'The engine gave no result for this test.'],
  ['breaks', 'the channel broke'],
])('a step that %s is an error, never a pass', async (behaviour, message) => {
  const { take } = scheduleOf([1, 2], ({ task }) => task === 2 && behaviour)
  await take(1)
  await expect(take(2)).rejects.toThrow(message)
})
