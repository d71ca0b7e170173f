import type { TestModule } from 'vitest/node'
import { type ColumnOf, EngineTable } from './table.ts'

const MAX_ROWS = 20

/** The tests that passed in one engine and failed in another, and the files that only some could load. */
export function verdictTable(modules: TestModule[], columnOf: ColumnOf, root: string): string | undefined {
  const table = new EngineTable<string>(root)
  for (const module of modules) {
    const column = columnOf(module)
    table.set(module, undefined, column, module.errors().length > 0 ? 'failed' : 'loaded')
    for (const test of module.children.allTests())
      table.set(module, test.fullName, column, test.result().state)
  }
  for (const [key, { cells }] of table.rows) {
    const states = new Set(cells.values())
    if (!states.has('failed') || !(states.has('passed') || states.has('loaded'))) table.rows.delete(key)
  }
  return table.print(
    'Verdicts that differ by engine',
    (state) => (state === 'failed' ? 'FAILED' : state),
    MAX_ROWS,
  )
}
