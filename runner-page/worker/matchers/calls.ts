import { type Value, isKind, numberOf } from '../values/value.ts'
import { isEqual } from './equality.ts'
import type { Expectation, Matcher, Verdict } from './matcher.ts'
import { textTest } from './text.ts'

const SHOWN_CALLS = 10

function onSpy(judge: (it: Expectation, calls: Value[][], operands: Value[]) => Verdict): Matcher {
  return (it, ...operands) => {
    const spy = it.findSpy(it.actual)
    if (!spy) throw new TypeError(`${it.show(it.actual)} is not a spy. Call vi.spyOn on the function first`)
    return { ...judge(it, spy.calls, operands), subject: `"${spy.name}"` }
  }
}

export const callMatchers: Record<string, Matcher> = {
  toThrow(it, wanted = null) {
    if (!isKind(it.actual, 'function')) {
      throw new TypeError(
        `toThrow needs a function, as in expect(() => { ... }).toThrow(), not ${it.show(it.actual)}`,
      )
    }
    const { thrown } = it
    // Read first, so that a message of the wrong type is refused whether or not anything was thrown.
    const message = wanted === null ? undefined : textTest(it, wanted)
    if (!thrown) return { holds: false, phrase: () => 'throw an error' }
    if (!message) {
      return {
        holds: true,
        phrase: () => `throw an error but ${it.show(`${thrown.name}: ${thrown.message}`)} was thrown`,
      }
    }
    const { test, printed, isPattern } = message
    return {
      // Every message includes the empty string, so that asks for an empty message, as in Vitest.
      holds: wanted === '' ? thrown.message === '' : test(thrown.message),
      phrase: () =>
        `throw error ${isPattern || wanted === '' ? 'matching' : 'including'} ${printed} but got ${it.show(thrown.message)}`,
      compared: { actual: thrown.message, expected: isPattern ? printed : wanted },
    }
  },

  toHaveBeenCalled: onSpy(({ negated }, { length }) => ({
    holds: length > 0,
    phrase: () =>
      negated ? `be called at all, but actually been called ${length} times` : 'be called at least once',
  })),

  toHaveBeenCalledTimes: onSpy(({ negated }, { length }, [count]) => ({
    holds: length === numberOf(count),
    phrase: () => `be called ${numberOf(count)} times${negated ? '' : `, but got ${length} times`}`,
  })),

  toHaveBeenCalledWith: onSpy((it, calls, wanted) => {
    const list = (values: Value[]): string => `[ ${values.map(it.show).join(', ')} ]`
    const received = (): string =>
      calls
        .slice(0, SHOWN_CALLS)
        .map((call, index) => `\n  call ${index + 1}: ${list(call)}`)
        .join('')
    return {
      holds: calls.some(
        (call) =>
          call.length === wanted.length && call.every((value, index) => isEqual(it, value, wanted[index])),
      ),
      phrase: () =>
        `be called with arguments: ${list(wanted)}\n\nNumber of calls: ${calls.length}${received()}`,
    }
  }),
}
