import { PATTERN_MARK } from '../../../protocol.ts'
import type { Value } from '../values/value.ts'
import type { Expectation } from './matcher.ts'

export interface TextTest {
  isPattern: boolean
  printed: string
  test(text: string): boolean
}

/** A substring or a pattern to look for. */
export function textTest({ show }: Expectation, wanted: Value): TextTest {
  if (typeof wanted !== 'string')
    throw new TypeError(`Expected a string or a regular expression, not ${show(wanted)}`)
  if (!wanted.startsWith(PATTERN_MARK))
    return { isPattern: false, printed: show(wanted), test: (text) => text.includes(wanted) }
  const slash = wanted.indexOf('/')
  const pattern = new RegExp(wanted.slice(slash + 1), wanted.slice(PATTERN_MARK.length, slash))
  return { isPattern: true, printed: String(pattern), test: (text) => pattern.test(text) }
}
