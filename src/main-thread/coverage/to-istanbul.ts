import type { FileCoverageData, Range } from 'istanbul-lib-coverage'
import type { FileItems, Position, Span } from '../../../native/coverage/counter-map.ts'

/** How Istanbul places an `else` that is not written. */
const NOWHERE = { start: {}, end: {} } as Range

export function toIstanbul(
  path: string,
  items: FileItems,
  hits: number[],
  ignoredMethods: string[],
): FileCoverageData {
  const ignored = items.functions.filter(({ method }) => method && ignoredMethods.includes(method))
  const isKept = ({ start }: Span): boolean =>
    !ignored.some(({ head, body }) => !isBefore(start, head.start) && isBefore(start, body.end))
  const statements = items.statements.filter(({ span }) => isKept(span))
  const functions = items.functions.filter(({ head }) => isKept(head))
  const branches = items.branches.filter(({ span }) => isKept(span))
  const hitsOf = ({ counter }: { counter: number }): number => hits[counter] ?? 0

  // Reporters change ranges in place, and `items` is used again in watch mode.
  return structuredClone({
    path,
    statementMap: byIndex(statements, ({ span }) => span),
    fnMap: byIndex(functions, ({ name, head, body }) => ({
      name,
      decl: head,
      loc: body,
      line: body.start.line,
    })),
    branchMap: byIndex(branches, ({ type, span, arms }) => ({
      type,
      loc: span,
      line: span.start.line,
      locations: arms.map((arm) => structuredClone(arm.span ?? NOWHERE)),
    })),
    s: byIndex(statements, hitsOf),
    f: byIndex(functions, hitsOf),
    b: byIndex(branches, ({ arms }) => arms.map(hitsOf)),
  })
}

function byIndex<Item, Value>(items: Item[], valueOf: (item: Item) => Value): Record<string, Value> {
  return Object.fromEntries(items.map((item, index) => [index, valueOf(item)]))
}

function isBefore(a: Position, b: Position): boolean {
  return a.line < b.line || (a.line === b.line && a.column < b.column)
}
