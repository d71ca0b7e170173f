import type { Failure, Frame, Image } from '../../../protocol.ts'
import type { Compared, Comparer, Pair } from '../values/comparer.ts'
import type { Heap } from '../values/heap.ts'
import type { Value } from '../values/value.ts'

export interface RecordedSpy {
  name: string
  calls: Value[][]
}

/** All that a matcher knows: one `expect(...)`, and the few things that it may ask of the test. */
export interface Expectation {
  instance: Compared
  heap: Heap
  actual: Value
  /** Whether the subject's declared type can hold null. */
  isNullable: boolean
  negated: boolean
  soft: boolean
  isAsPect: boolean
  label: string | null
  comparer: Comparer
  /** What the function given to `toThrow` threw. */
  thrown: Failure<Frame> | null
  show(value: Value): string
  findSpy(subject: Value): RecordedSpy | undefined
  readCanvas(): Image
}

export interface Verdict {
  holds: boolean
  /** Follows "expected <subject> to [not]". Built only for a failure. */
  phrase(): string
  /** In place of the printed value. */
  subject?: string
  /** What to diff, and where those two first differ. */
  compared?: Pair
  difference?: Pair
}

export type Matcher = (expectation: Expectation, ...operands: Value[]) => Verdict
