import type * as Vitest from 'vitest'
import type { Outcome, Task } from '../../protocol.ts'
import { declareReplay } from '../vitest-internals/worker/benchmarks.ts'
import { toError } from './errors.ts'

/** The engine does the timing, and Vitest is given its samples. */
export function declareBench(vitest: typeof Vitest, { name }: Task, measure: () => Promise<Outcome>): void {
  let samples: number[] = []
  let taken = 0
  let failure: unknown

  declareReplay(vitest, name, {
    async load() {
      try {
        const outcome = await measure()
        if (outcome.failures.length > 0) throw toError(outcome.failures[0])
        samples = outcome.samples!
      } catch (error) {
        // Vitest would wait for ever on a set-up that throws, but it reports a benchmark that does.
        failure = error
      }
      return Math.max(samples.length, 1)
    },
    next() {
      if (failure) throw failure
      return samples[taken++ % samples.length] ?? 0
    },
  })
}
