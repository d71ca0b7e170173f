import type { Reporter, TestCase, Vitest } from 'vitest/node'
import { need } from '../missing.ts'

export interface Rate {
  hz: number
  rme: number
}

interface BenchmarkTask {
  /** Vitest 5. */
  benchmarks?: { tasks: { latency?: { mean: number; rme: number } }[] }[]
  /** Vitest 3.2 and 4.1. */
  result?: { benchmark?: Rate }
}

/** Vitest makes its reporters from the config after the plugins have been set up. */
export function addReporter({ config }: Vitest, reporter: Reporter): void {
  need(config.reporters, '"config.reporters"').push(reporter)
  // In Vitest 3.2 and 4.1, `vitest bench` has a list of its own.
  const { benchmark } = config as { benchmark?: { reporters?: unknown } }
  if (benchmark?.reporters) benchmark.reporters = [benchmark.reporters, reporter].flat()
}

/** Vitest's own statistics of a benchmark. */
export function rateOf(test: TestCase): Rate | undefined {
  const task = need((test as unknown as { task?: BenchmarkTask }).task, '"TestCase#task"')
  const latency = task.benchmarks?.[0]?.tasks[0].latency
  return latency ? { hz: 1000 / latency.mean, rme: latency.rme } : task.result?.benchmark
}
