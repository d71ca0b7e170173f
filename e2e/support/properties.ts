import { expect } from 'vitest'

/** The values that a failed property reports, each on one line. */
export const drawnBy = ({ errors }) =>
  errors[0].message
    .split(/^The case /m)[0]
    .split(/^  \S+:\d+ .*$/m)
    .slice(1)
    .map((value) => value.trim().replace(/\s+/g, ' '))

/** For each property of `failures.as.test.ts`: a part of its message, the code that it points at, and what it drew. */
const FAILURES = {
  'an assertion': ['expected [ false ] to deeply equal [ true ]', 'expect([count', ['1234', "'aa'"]],
  'an abort': ['Index out of range', 'items[items[0]]', ['[ 0, 3, 0 ]']],
  'a trap': ['divide result unrepresentable', '/ (divisor | 1)', ['-1', '-2147483648']],
  'a hang': ['Test timed out in 300ms', 'while (n >= 1000)', ['1000']],
  'a stack overflow': ['Maximum call stack size exceeded', 'descend(', ['78']],
  'any value': [
    'aborted',
    'account.balance',
    ["Account { owner: '', balance: -5, limits: Map(2) { 0 => 0, 1 => 0 } }"],
  ],
  'a lone surrogate': ['to be', 'UTF8.decode', [String.raw`'\ud800'`]],
  'one of two failures': ['expected 70000 to be less than 70000', 'toBeLessThan', ['70000']],
  'a retry': ['aborted', "'a retry'", ['3']],
  dropping: ['dropped 501 of 501 cases', "'dropping'", []],
  'other draws each time': ['draws are not repeatable', "'other draws each time'", []],
  'a snapshot': ['A snapshot cannot be taken in a property', 'toMatchSnapshot', ['false']],
  'a screenshot': ['A screenshot cannot be taken in a property', 'toMatchScreenshot', []],
  'bounds the wrong way round': ['a minimum of 5, above its maximum of 4', 'g.int(5, 4)', []],
  'any function': ['cannot make Button.onClick, which is a function', 'g.any<Button>', []],
  'no runs': ['at least one case', "'no runs'", []],
}

/** Holds the results of `draws.as.test.ts` and `failures.as.test.ts` in one engine to what they should be. */
export function expectPropertyVerdicts(project, result, engine) {
  const of = (file) => result.tests.filter((each) => each.file === file && each.project === `as:${engine}`)
  const draws = of('draws.as.test.ts')
  expect(draws.length).toBeGreaterThan(20)
  for (const { name, state, errors } of draws)
    expect
      .soft(state, `${engine}: ${name} ${errors[0]?.message}`)
      .toBe(name.startsWith('skipped') ? 'skipped' : 'passed')

  const lines = project.read('failures.as.test.ts').split('\n')
  const failures = of('failures.as.test.ts').map((each) => {
    const [{ message, frames } = { frames: [] }] = each.errors
    return [each.name, [each.state, message, lines[frames[0]?.line - 1], message && drawnBy(each)]]
  })
  const expected = Object.entries(FAILURES).map(([name, [message, code, drawn]]) => [
    name,
    ['failed', expect.stringContaining(message), expect.stringContaining(code), drawn],
  ])
  expect.soft(Object.fromEntries(failures), engine).toEqual(Object.fromEntries(expected))
}
