import { expect, test } from 'vitest'
import { createMatcher, relativeGlobs } from './globs.ts'

test('a negated glob takes files away, and adds none', () => {
  const paths = ['a/x.ts', 'a/vendor/y.ts', 'a/old/z.ts', 'a/.hidden.ts', 'b/x.ts']
  expect(paths.filter(createMatcher(['a/**/*.ts', '!a/vendor/**'], ['a/old']))).toEqual([
    'a/x.ts',
    'a/.hidden.ts',
  ])
})

test('the root is taken off, so that its name is no pattern', () => {
  const globs = ['/app (1)/a/*.ts', '!/app (1)/a/b.ts', '/app (1)x/*.ts', 'c/\\(d\\).ts']
  expect(relativeGlobs('/app (1)', globs)).toEqual(['a/*.ts', '!a/b.ts', '/app (1)x/*.ts', 'c/\\(d\\).ts'])
})
