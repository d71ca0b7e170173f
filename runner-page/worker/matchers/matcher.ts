import type { Execution } from '../execution.ts'
import type { Pair } from '../values/equality.ts'
import type { Heap } from '../values/heap.ts'
import type { Value } from '../values/value.ts'

export interface Expectation {
  execution: Execution
  heap: Heap
  actual: Value
  /** Whether the subject's declared type can hold null. */
  isNullable: boolean
  negated: boolean
  soft: boolean
  loose: boolean
  label: string | null
  show(value: Value): string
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
