import fc from 'fast-check'
import { expect, test } from 'vitest'
import { findRecursionsReaching, findRecursiveCalls } from './control-flow.ts'
import { Op } from './opcodes.ts'

const COUNT = 8
const TYPES = 3
const call = fc.oneof(
  { weight: 4, arbitrary: fc.record({ op: fc.constant(Op.call), target: fc.nat(COUNT - 1) }) },
  fc.record({ op: fc.constant(Op.callIndirect), target: fc.nat(TYPES - 1) }),
)
const modules = fc
  .array(
    fc.record({ type: fc.nat(TYPES - 1), inTable: fc.boolean(), calls: fc.array(call, { maxLength: 2 }) }),
    { minLength: COUNT, maxLength: COUNT },
  )
  .map((functions) => ({
    bodies: functions.map(({ calls }, index) => ({ index, instructions: calls })),
    functionTypes: functions.map(({ type }) => type),
    tableEntries: functions.flatMap(({ inTable }, callee) => (inTable ? [{ callee }] : [])),
  }))

/** Every function that a call can lead to, by a plain search that leaves out the `cut` calls. */
function reachedBy({ bodies, functionTypes, tableEntries }, first, cut = new Set()) {
  const callees = ({ op, target }) =>
    op === Op.call
      ? [target]
      : tableEntries.map(({ callee }) => callee).filter((each) => functionTypes[each] === target)
  const reached = new Set(callees(first))
  for (const index of reached)
    for (const next of bodies[index].instructions.filter((each) => !cut.has(each)).flatMap(callees))
      reached.add(next)
  return reached
}

const forAnyModule = (check) => fc.assert(fc.property(modules, check), { seed: 1, numRuns: 300 })

test('no recursion is left without the calls that poll', () => {
  forAnyModule((module) => {
    const polling = findRecursiveCalls(module.bodies)
    for (const { index, instructions } of module.bodies)
      for (const each of instructions)
        expect(polling.has(each) || !reachedBy(module, each, polling).has(index)).toBe(true)
  })
})

test('finds just the recursive calls that can get to a function', () => {
  forAnyModule((module) => {
    const found = findRecursionsReaching(module, (index) => index === 0)
    for (const { index, instructions } of module.bodies) {
      for (const each of instructions) {
        const reached = reachedBy(module, each)
        expect(found.has(each)).toBe(reached.has(index) && reached.has(0))
      }
    }
  })
})
