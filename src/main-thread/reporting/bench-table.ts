import type { TestModule } from 'vitest/node'
import { type EngineOf, EngineTable } from './table.ts'

interface Rate {
  hz: number
  rme: number
}

/** Vitest's own statistics, wherever each version keeps them. */
function rateOf(task: any): Rate | undefined {
  const latency = task.benchmarks?.[0]?.tasks[0].latency
  return latency ? { hz: 1000 / latency.mean, rme: latency.rme } : task.result?.benchmark
}

/** Operations a second, with the engines side by side. */
export function benchTable(modules: TestModule[], engineOf: EngineOf, root: string): string | undefined {
  const table = new EngineTable<Rate>(root)
  for (const module of modules) {
    for (const test of module.children.allTests()) {
      const rate = rateOf((test as unknown as { task: unknown }).task)
      if (rate?.hz) table.set(module, test.fullName, engineOf(module), rate)
    }
  }
  const print = ({ hz, rme }: Rate): string =>
    `${hz.toLocaleString('en', { maximumFractionDigits: hz < 100 ? 2 : 0 })} ±${rme.toFixed(1)}%`
  return table.print('Operations a second', print)
}
