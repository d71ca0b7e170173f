// As asinit writes it, but with `it` from Vitest in place of node:test.
import assert from 'node:assert/strict'
import { it } from 'vitest'
import { add } from '../build/debug.js'

it('add', () => {
  assert.equal(add(1, 2), 3)
})
