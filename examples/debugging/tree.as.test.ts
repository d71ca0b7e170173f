import { debug, describe, expect, test } from 'vitest-browser-assemblyscript/assembly'
import { drawTree } from '../screenshots/tree'

describe('a tree', () => {
  test('of no depth has no branches', () => {
    expect(drawTree(160, 275, 0, 0)).toBe(0)
  })

  test('stops in DevTools', () => {
    debug()
    expect(drawTree(160, 275, 0, 2)).toBe(3)
  })

  test.todo('sways in the wind')

  // Fails on purpose, to give the page something to show.
  test('doubles its branches at each level', () => {
    expect(drawTree(160, 275, 0, 9)).toBe(512)
  })
})
