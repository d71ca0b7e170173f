import type { TestModule } from 'vitest/node'
import { type Rate, rateOf } from '../../vitest-internals/main-thread/reporters.ts'
import { type ColumnOf, EngineTable } from './table.ts'

/** Operations a second, with the engines side by side. */
export function benchTable(modules: TestModule[], columnOf: ColumnOf, root: string): string | undefined {
  const table = new EngineTable<Rate>(root)
  for (const module of modules) {
    for (const test of module.children.allTests()) {
      const rate = rateOf(test)
      if (rate?.hz) table.set(module, test.fullName, columnOf(module), rate)
    }
  }
  const print = ({ hz, rme }: Rate): string =>
    `${hz.toLocaleString('en', { maximumFractionDigits: hz < 100 ? 2 : 0 })} ±${rme.toFixed(1)}%`
  return table.print('Operations a second', print)
}
