// The package's own name leads to build/release.js, as it does for its users.
import { initials } from 'asinit-example'
import { expect, test } from 'vitest'

test('takes the first letter of each word', () => {
  expect(initials('Ada King Lovelace')).toBe('AKL')
})

test('needs a name', () => {
  expect(() => initials('')).toThrow('a name is needed')
})
