import type * as Vitest from 'vitest'
import type { Outcome, Task } from '../../protocol.ts'
import { toError } from './errors.ts'

/**
 * The engine does the timing. Vitest's benchmark then "measures" a function that moves a made-up
 * clock by each sample in turn, so that the statistics, the table and the JSON are Vitest's own.
 */
export function declareBench(vitest: typeof Vitest, { name }: Task, measure: () => Promise<Outcome>): void {
  let samples: number[] = []
  let clock = 0
  let taken = 0
  let failure: unknown
  function replay(): { overriddenDuration: number } {
    if (failure) throw failure
    const sample = samples[taken++ % samples.length] ?? 0
    clock += sample
    // Vitest 5 insists on its own clock, but takes this.
    return { overriddenDuration: sample }
  }
  const options = { now: (): number => clock, time: 0, warmupTime: 0, warmupIterations: 0 }

  async function load(): Promise<number> {
    try {
      const outcome = await measure()
      if (outcome.failures.length > 0) throw toError(outcome.failures[0])
      samples = outcome.samples!
    } catch (error) {
      // Vitest would wait for ever on a set-up that throws, but it reports a benchmark that does.
      failure = error
    }
    return Math.max(samples.length, 1)
  }

  if (vitest.bench) {
    vitest.bench(name, () => void replay(), {
      ...options,
      async setup(task, mode) {
        if (mode === 'run') (task as any).bench.iterations = await load()
      },
    })
  } else {
    // In Vitest 5 a benchmark is part of a test.
    vitest.test(name, { timeout: 0 }, async ({ bench }: any) => {
      const iterations = await load()
      await bench(name, replay).run({ ...options, iterations, warmup: false })
    })
  }
}
