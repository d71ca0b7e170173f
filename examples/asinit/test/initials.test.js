import { expect, test } from 'vitest'
import { initials } from '../build/release.js'

test('takes the first letter of each word', () => {
  expect(initials('Ada King Lovelace')).toBe('AKL')
})

test('needs a name', () => {
  expect(() => initials('')).toThrow('a name is needed')
})
