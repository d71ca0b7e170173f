import { expect, test } from 'vitest'
import { pairTasks } from './pairing.ts'

/** Numbers the tasks in the order of their declaration, as an engine does. */
function tree(...children) {
  let id = 0
  const complete = ({ line = 1, row, children: inner, ...task }) => ({
    id: id++,
    kind: inner ? 'suite' : 'test',
    mode: 'run',
    stack: [{ file: 'a.ts', line }],
    row: row && { value: { root: row, nodes: [] } },
    ...task,
    children: (inner ?? []).map(complete),
  })
  return complete({ name: '', children })
}
const pairs = (own, other) => Object.fromEntries(pairTasks(own, other))

test('rows pair by their value', () => {
  const rows = (...values) => tree(...values.map((row) => ({ name: 'row %s', row })))
  expect(pairs(rows('a', 'b', 'b'), rows('b', 'c', 'b'))).toEqual({ 0: 0, 2: 1, 3: 3 })
})

test('equal names pair by their line, and then by order', () => {
  const at = (...lines) => tree(...lines.map((line) => ({ name: 'same', line })))
  expect(pairs(at(1, 2), at(2))).toEqual({ 0: 0, 2: 1 })
  expect(pairs(at(1, 5), at(5, 9))).toEqual({ 0: 0, 1: 2, 2: 1 })
})

test('a test pairs only within its own suite, and never with a suite', () => {
  const own = tree({ name: 'a', children: [{ name: 'x' }] }, { name: 'b' })
  const other = tree({ name: 'b', children: [{ name: 'x' }] })
  expect(pairs(own, other)).toEqual({ 0: 0 })
})

test('all that is in a skipped or unwritten suite is skipped', () => {
  const own = tree({ name: 'a', children: [{ name: 'x' }] }, { name: 'y' })
  const other = tree({ name: 'a', mode: 'todo', children: [] }, { name: 'y', mode: 'skip' })
  expect(pairs(own, other)).toEqual({ 0: 0, 1: 'skipped', 2: 'skipped', 3: 'skipped' })
})
