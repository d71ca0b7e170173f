import { FatalError, Skip, Timeout } from '../../errors.ts'
import { toFailure } from '../../failures.ts'
import type { Instance } from '../../instance.ts'
import type { Assertions } from '../../matchers/assert.ts'
import type { Operands } from '../../operands.ts'
import { createComparer } from '../../values/comparer.ts'
import { findDifference } from '../../values/equality.ts'
import { show } from '../../values/show.ts'

export interface AssertionImportsHost {
  readonly instance: Instance
  readonly operands: Operands
  readonly assertions: Assertions
}

/** The imports behind `expect`, and behind the user's own matchers. */
export function createAssertionImports(host: AssertionImportsHost): WebAssembly.ModuleImports {
  const { instance, operands, assertions } = host
  const { heap } = instance
  const match = (matcher: number, expectation: number): void =>
    assertions.match(heap.text(matcher), expectation, operands.take())

  return {
    match,
    store: match,
    attempt(invoker: number, target: number): void {
      try {
        instance.call({ invoker, target })
        assertions.thrown = null
      } catch (error) {
        if (error instanceof Timeout || error instanceof FatalError || error instanceof Skip) throw error
        instance.requireSound()
        assertions.thrown = toFailure(error, instance)
        operands.clear()
      }
    },
    verdict: (expectation: number, holds: number): boolean =>
      Boolean(holds) !== assertions.read(expectation, true).negated,
    reject: (expectation: number, description: number): void =>
      assertions.reject(assertions.read(expectation, false), {
        holds: false,
        phrase: () => `be ${heap.text(description)}`,
      }),
    equals(): boolean {
      const [actual, expected] = operands.take()
      return !findDifference(createComparer(instance), actual, expected)
    },
    show: (): number => instance.lowerString(show(heap, operands.take()[0])),
    countAssertions: (count: number): void => assertions.expectCount(count < 0 ? 'some' : count),
  }
}
