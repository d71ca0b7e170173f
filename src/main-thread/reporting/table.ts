import type { TestModule } from 'vitest/node'
import { relativePath } from '../../shared/paths.ts'

export interface Column {
  engineName: string
  /** Only the engines of one group, which is one use of the plugin, are set side by side. */
  group: number
}

export type ColumnOf = (module: TestModule) => Column

/** Rows by key, with a cell for each engine. */
export class EngineTable<Cell> {
  readonly rows = new Map<string, { title: string; cells: Map<string, Cell> }>()
  private readonly engines = new Set<string>()
  private readonly root: string

  constructor(root: string) {
    this.root = root
  }

  /** Without a name, the row is the file's own. Equal names in one engine get a row each. */
  set(module: TestModule, name: string | undefined, { engineName: engine, group }: Column, cell: Cell): void {
    const title = [relativePath(this.root, module.moduleId), ...(name ? [name] : [])]
      .join(' > ')
      .replace(/\p{Cc}/gu, ' ')
    let key = `${group} ${title}`
    while (this.rows.get(key)?.cells.has(engine)) key += '\n'
    if (!this.rows.has(key)) this.rows.set(key, { title, cells: new Map() })
    this.rows.get(key)!.cells.set(engine, cell)
    this.engines.add(engine)
  }

  print(heading: string, print: (cell: Cell) => string, maxRows = Infinity): string | undefined {
    if (this.rows.size === 0) return undefined
    const engines = [...this.engines].toSorted()
    const files = (title: string): string => title.split(' > ', 1)[0]
    const rows = [...this.rows.values()]
      .toSorted((a, b) => files(a.title).localeCompare(files(b.title)))
      .slice(0, maxRows)
    const lines = [
      [...engines, ''],
      ...rows.map(({ title, cells }) => [
        ...engines.map((engine) => (cells.has(engine) ? print(cells.get(engine)!) : '-')),
        title,
      ]),
    ]
    const widths = engines.map((_, column) => Math.max(...lines.map((line) => line[column].length)))
    const body = lines.map((line) =>
      `  ${line.map((cell, column) => cell.padStart(widths[column] ?? 0)).join('  ')}`.trimEnd(),
    )
    const rest = this.rows.size > maxRows ? [`  ... and ${this.rows.size - maxRows} more`] : []
    return [heading, ...body, ...rest, ''].join('\n')
  }
}
