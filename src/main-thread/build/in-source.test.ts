import { expect, test } from 'vitest'
import { mayHoldTests } from './in-source.ts'

test.each([
  'if (isDefined(VITEST)) {}',
  'export function f(): void {} if(isDefined(VITEST)) {}',
  'if (!ASC_NO_ASSERT && isDefined(VITEST)) {}',
  'if (false) {} else if ((isDefined /* here */ (\n  VITEST\n))) {}',
  'const TESTING = isDefined(VITEST)',
  `const url = 'http://a'; const quote = "'"; isDefined(VITEST) && declare()`,
])('finds %j', (source) => expect(mayHoldTests(source)).toBe(true))

test.each([
  '// if (isDefined(VITEST)) {}',
  '/*\nif (isDefined(VITEST)) {}\n*/',
  'const text = `\nif (isDefined(VITEST))`',
  'const VITEST_LIKE = isDefined(MY_VITEST)',
])('passes over %j', (source) => expect(mayHoldTests(source)).toBe(false))
