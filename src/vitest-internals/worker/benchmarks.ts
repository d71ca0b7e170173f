import type * as Vitest from 'vitest'
import { need } from '../missing.ts'

/** A benchmark whose times are known before Vitest runs it. */
export interface Replay {
  /** Gets the times, and returns how many there are. */
  load(): Promise<number>
  /** The next time, in milliseconds. */
  next(): number
}

/** Vitest 3.2 and 4.1 give a set-up Tinybench's task. */
interface TinybenchTask {
  bench?: { iterations: number }
}

/** Vitest 5 gives this to a test, and has no `bench` of its own. */
interface BenchContext {
  bench?(name: string, run: () => unknown): { run(options: object): Promise<unknown> }
}

/** Vitest "measures" a function that moves a made-up clock, so that the statistics, table and JSON are its own. */
export function declareReplay(vitest: typeof Vitest, name: string, { load, next }: Replay): void {
  let clock = 0
  const options = { now: (): number => clock, time: 0, warmupTime: 0, warmupIterations: 0 }

  if (vitest.bench) {
    vitest.bench(name, () => void (clock += next()), {
      ...options,
      async setup(task, mode) {
        if (mode !== 'run') return
        need((task as unknown as TinybenchTask).bench, 'benchmark "task.bench"').iterations = await load()
      },
    })
    return
  }
  vitest.test(name, { timeout: 0 }, async ({ bench }: Vitest.TestContext & BenchContext) => {
    const iterations = await load()
    // Vitest 5 insists on its own clock, but takes a duration from the function.
    const replay = (): object => ({ overriddenDuration: next() })
    await need(bench, 'test context "bench"')(name, replay).run({ ...options, iterations, warmup: false })
  })
}
