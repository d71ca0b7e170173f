import type { Declared } from './collector.ts'
import type { Execution } from './execution.ts'

/** Long enough for a clock that counts whole milliseconds. */
const BATCH_TIME = 20
const MIN_SAMPLES = 10
const MAX_CALLS = 2 ** 30
const BATCH_TIMEOUT = 60_000

/** Times batches of calls, whose size is found while warming up. */
export function runBench(execution: Execution, { callback, bench }: Declared): void {
  let calls = 1
  function timeBatch(): number | undefined {
    let elapsed = 0
    const completed = execution.run({ name: 'Benchmark', timeout: BATCH_TIMEOUT }, () => {
      const start = performance.now()
      execution.instance.call(callback, calls)
      elapsed = performance.now() - start
    })
    return completed ? elapsed : undefined
  }

  for (
    let total = 0, elapsed = 0;
    total < bench!.warmupTime || (elapsed < BATCH_TIME && calls < MAX_CALLS);
    total += elapsed
  ) {
    if (elapsed < BATCH_TIME && total > 0) calls = Math.min(MAX_CALLS, calls * 2)
    const measured = timeBatch()
    if (measured === undefined) return
    elapsed = Math.max(measured, Number.EPSILON)
  }

  const samples: number[] = []
  for (let total = 0; total < bench!.time || samples.length < MIN_SAMPLES;) {
    const elapsed = timeBatch()
    if (elapsed === undefined) return
    total += elapsed
    samples.push(elapsed / calls)
  }
  execution.outcome.samples = samples
}
