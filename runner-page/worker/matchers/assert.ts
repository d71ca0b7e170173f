import { FatalError, TestError } from '../errors.ts'
import type { Execution } from '../execution.ts'
import { diffOf } from '../values/diff.ts'
import { show } from '../values/show.ts'
import { numberOf } from '../values/value.ts'
import { callMatchers } from './calls.ts'
import { checks } from './checks.ts'
import { containerMatchers } from './containers.ts'
import { equalityMatchers } from './equality.ts'
import type { Expectation, Matcher, Verdict } from './matcher.ts'
import { scalarMatchers } from './scalars.ts'

const matchers: Record<string, Matcher> = {
  ...equalityMatchers,
  ...scalarMatchers,
  ...containerMatchers,
  ...callMatchers,
}

// `Flags` in `assembly/assertion.ts`.
const [NEGATED, SOFT, LOOSE] = [1, 2, 4]

export function readExpectation(execution: Execution, pointer: number, counts: boolean): Expectation {
  if (execution.collector) {
    throw new FatalError(
      'expect() can only be used in a test or a hook, not at the top level or in the body of describe().',
    )
  }
  if (counts) execution.assertions++
  const { heap } = execution
  const source = heap.object(pointer)
  const [[, flags], [, label], [, actual]] = heap.fields(source)
  const { type } = source.layout.fields[2]
  return {
    execution,
    heap,
    actual,
    isNullable: typeof type === 'object' && type.nullable && !heap.layouts.all[type.layout].internal,
    negated: Boolean(numberOf(flags) & NEGATED),
    soft: Boolean(numberOf(flags) & SOFT),
    loose: Boolean(numberOf(flags) & LOOSE),
    label: (label as string | null) || null,
    show: (value) => show(heap, value),
  }
}

/** Every failed matcher ends here. */
export function reject(execution: Execution, expectation: Expectation, verdict: Verdict): void {
  const { heap, actual, negated, soft, label } = expectation
  const { diff, note = '' } =
    verdict.compared && !negated ? diffOf(heap, verdict.compared, verdict.difference) : {}
  const message = `expected ${verdict.subject ?? show(heap, actual)} to ${negated ? 'not ' : ''}${verdict.phrase()}${note}`
  const error = new TestError('AssertionError', label ? `${label}: ${message}` : message, diff)
  if (!soft) throw error
  execution.fail(error)
}

export function assertMatch(execution: Execution, name: string, pointer: number): void {
  const operands = execution.takeOperands()
  const expectation = readExpectation(execution, pointer, true)
  if (name in checks) {
    execution.requireTest(name)
    if (expectation.negated) throw new FatalError(`${name} cannot be used with "not".`)
    const request = checks[name](expectation, ...operands)
    execution.outcome.checks.push({ ...request, label: expectation.label, stack: execution.stack() })
    return
  }
  const verdict = matchers[name](expectation, ...operands)
  if (verdict.holds === expectation.negated) reject(execution, expectation, verdict)
}
