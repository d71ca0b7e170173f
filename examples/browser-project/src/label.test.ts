import { expect, test } from 'vitest'
import { createLabel } from './label'

test('makes a label in the DOM', () => {
  expect(createLabel('Volume').outerHTML).toBe('<label>Volume</label>')
})
