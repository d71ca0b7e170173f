import type { Failure, Frame, Image, Outcome } from '../../../protocol.ts'
import { FatalError, TestError } from '../errors.ts'
import { createAsPectComparer } from '../values/as-pect-comparer.ts'
import { type Compared, createComparer } from '../values/comparer.ts'
import { diffOf } from '../values/diff.ts'
import { show } from '../values/show.ts'
import { type Value, numberOf } from '../values/value.ts'
import { asPectMatchers } from './as-pect.ts'
import { callMatchers } from './calls.ts'
import { checks } from './checks.ts'
import { containerMatchers } from './containers.ts'
import { equalityMatchers } from './equality.ts'
import type { Expectation, Matcher, RecordedSpy, Verdict } from './matcher.ts'
import { scalarMatchers } from './scalars.ts'

const matchers: Record<string, Matcher> = {
  ...equalityMatchers,
  ...scalarMatchers,
  ...containerMatchers,
  ...callMatchers,
}

/** The enum of this name in `assembly/assertion.ts`. */
export const Flags = { None: 0, Negated: 1, Soft: 2, AsPect: 4 }

/** What assertions need of the test that makes them. */
export interface AssertionHost {
  readonly instance: Compared
  readonly spies: { find(subject: Value): RecordedSpy | undefined }
  readonly outcome: Pick<Outcome<Frame>, 'checks' | 'failures'>
  readonly isDeclaring: boolean
  readCanvas(): Image
  requireTest(feature: string): void
  stack(): Frame[]
  /** Records a failure, and lets the test go on. */
  fail(error: unknown): void
}

/** Judges and counts the assertions of one test. */
export class Assertions {
  /** What the function given to `toThrow` threw. */
  thrown: Failure<Frame> | null = null
  private count = 0
  private expected: { count: number | 'some'; stack: Frame[] } | undefined
  private readonly host: AssertionHost

  constructor(host: AssertionHost) {
    this.host = host
  }

  /** Reads the `Assertion` object at `pointer`. */
  read(pointer: number, counts: boolean): Expectation {
    const { host } = this
    const { instance } = host
    const { heap } = instance
    const source = heap.object(pointer)
    const flags = numberOf(heap.field(source, 'flags'))
    const label = heap.field(source, 'label')
    const actual = heap.field(source, 'actual')!
    const { type } = source.layout.fields.find(({ name }) => name === 'actual')!
    const isAsPect = Boolean(flags & Flags.AsPect)
    if (host.isDeclaring && !isAsPect) {
      throw new FatalError(
        'expect() can only be used in a test or a hook, not at the top level or in the body of describe().',
      )
    }
    if (counts) this.count++
    return {
      instance,
      heap,
      actual,
      isNullable: typeof type === 'object' && type.nullable && !heap.layouts.all[type.layout].internal,
      negated: Boolean(flags & Flags.Negated),
      soft: Boolean(flags & Flags.Soft),
      isAsPect,
      label: (label as string | null) || null,
      comparer: isAsPect ? createAsPectComparer(instance) : createComparer(instance),
      thrown: this.thrown,
      show: (value) => show(heap, value),
      findSpy: (subject) => host.spies.find(subject),
      readCanvas: () => host.readCanvas(),
    }
  }

  match(name: string, pointer: number, operands: Value[]): void {
    const { host } = this
    const expectation = this.read(pointer, true)
    if (name in checks) {
      host.requireTest(name)
      if (expectation.negated) throw new FatalError(`${name} cannot be used with "not".`)
      const request = checks[name](expectation, ...operands)
      host.outcome.checks.push({ ...request, label: expectation.label, stack: host.stack() })
      return
    }
    const matcher = (expectation.isAsPect && asPectMatchers[name]) || matchers[name]
    const verdict = matcher(expectation, ...operands)
    if (verdict.holds === expectation.negated) this.reject(expectation, verdict)
  }

  /** Every failed matcher ends here. */
  reject({ heap, actual, negated, soft, label }: Expectation, verdict: Verdict): void {
    const { diff, note = '' } =
      verdict.compared && !negated ? diffOf(heap, verdict.compared, verdict.difference) : {}
    const message = `expected ${verdict.subject ?? show(heap, actual)} to ${negated ? 'not ' : ''}${verdict.phrase()}${note}`
    const error = new TestError('AssertionError', label ? `${label}: ${message}` : message, diff)
    if (!soft) throw error
    this.host.fail(error)
  }

  /** `expect.assertions` and `expect.hasAssertions`. */
  expectCount(count: number | 'some'): void {
    this.host.requireTest('expect.assertions')
    this.expected = { count, stack: this.host.stack() }
  }

  /** Starts again, for the next case of a property. */
  reset(): void {
    this.thrown = null
    this.count = 0
    this.expected = undefined
  }

  /** Fails a test that has ended with the wrong number of assertions. */
  checkCount(areRequired: boolean): void {
    const { count, stack } = this.expected ?? { count: areRequired ? 'some' : this.count, stack: [] }
    if (count === 'some' ? this.count > 0 : this.count === count) return
    const message =
      count === 'some'
        ? 'expected any number of assertion, but got none'
        : `expected number of assertions to be ${count}, but got ${this.count}`
    this.host.outcome.failures.push({ name: 'Error', message, stack })
  }
}
