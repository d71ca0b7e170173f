import { expect, test } from 'vitest'
import { USAGE_KEY } from '../../shared/shipped.ts'
import { takeUsage } from './usage.ts'

function resultOf(usage, isCovered) {
  const update = {
    project: { name: '' },
    file: '/a.test.js',
    meta: usage ? { [USAGE_KEY]: usage } : {},
    result: { state: 'pass' },
  }
  takeUsage(update, { find: () => undefined }, isCovered)
  return [update.result.state, update.result.errors?.[0].message]
}

test('a file fails when its counts are lost, or belong to an unknown build', () => {
  expect(resultOf(undefined, true)).toEqual(['fail', expect.stringContaining('its counts did not arrive')])
  expect(resultOf({ counts: { old: { 0: 1 } }, faults: [] }, true)).toEqual([
    'fail',
    expect.stringContaining('replaced'),
  ])
  expect(resultOf({ counts: {}, faults: [] }, true)).toEqual(['pass', undefined])
  expect(resultOf(undefined, false)).toEqual(['pass', undefined])
})
