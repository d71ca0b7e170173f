import type { Failure, Frame } from '../../../protocol.ts'
import { STACK_OVERFLOW } from '../traps.ts'
import type { CaseResult } from './cases/case-runner.ts'

/** Tells failures apart by where they happen, since their messages change with the input. */
export class FailurePlaces {
  private readonly own: Set<number>

  /** Takes the indices of the functions that the user wrote. */
  constructor(ownFunctions: number[]) {
    this.own = new Set(ownFunctions)
  }

  areSame(a: CaseResult, b: CaseResult): boolean {
    const [first, second] = [a.failures[0], b.failures[0]]
    if (!first || !second || a.isEndless !== b.isEndless) return false
    if (a.isEndless) return this.overlap(first.stack, second.stack)
    if (first.name !== second.name || first.fatal !== second.fatal) return false
    if (overflows(first) || overflows(second))
      return overflows(first) && overflows(second) && this.overlap(first.stack, second.stack)
    return this.isSamePlace(first.stack, second.stack)
  }

  /** The same line of the user's, reached from the same line of the property. The way between may differ. */
  isSamePlace(a: Frame[], b: Frame[]): boolean {
    const [outerA, outerB] = [this.outermost(a), this.outermost(b)]
    return this.innermost(a) === this.innermost(b) && (!outerA || !outerB || outerA === outerB)
  }

  /** An endless loop or recursion is stopped anywhere along its way, so only the functions can be compared. */
  private overlap(a: Frame[], b: Frame[]): boolean {
    const [fewer, more] = [a, b]
      .map((stack) => new Set(this.ownFrames(stack).map((frame) => frame.functionIndex)))
      .toSorted((x, y) => x.size - y.size)
    return [...fewer].every((index) => more.has(index))
  }

  private ownFrames(stack: Frame[]): Frame[] {
    return stack.filter((frame) => this.own.has(frame.functionIndex))
  }

  private innermost(stack: Frame[]): string | undefined {
    return placeOf(this.ownFrames(stack)[0])
  }

  /** Unknown for a stack so deep that it was cut, which then does not end in the runner's own call. */
  private outermost(stack: Frame[]): string | undefined {
    const isWhole = stack.length > 0 && !this.own.has(stack.at(-1)!.functionIndex)
    return isWhole ? placeOf(this.ownFrames(stack).at(-1)) : undefined
  }
}

const placeOf = (frame: Frame | undefined): string | undefined =>
  frame && `${frame.functionIndex} ${frame.offset}`

export const overflows = ({ message }: Failure<Frame>): boolean => message.includes(STACK_OVERFLOW.message)
