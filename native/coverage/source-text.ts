import type * as AS from 'assemblyscript'
import type { Position, Span } from './counter-map.ts'
import { type Hints, type NodeHint, nextToken, readHints } from './hints.ts'
import type { Asc } from '../asc/index.ts'
import { withoutParentheses } from './syntax.ts'

/** What a file's text says about its nodes: where they are, and which comments stand before them. */
export class SourceText {
  private readonly as: Asc
  private readonly source: AS.Source
  private readonly hints: Hints
  private readonly caseStarts: Map<AS.Node, number> = new Map()

  constructor(as: Asc, source: AS.Source) {
    this.as = as
    this.source = source
    this.hints = readHints(source.text, (offset) => source.lineAt(offset))
  }

  get isIgnored(): boolean {
    return this.hints.ignoresFile
  }

  /** asc starts the range of a `case` one token early. Call this before asking about the cases of `node`. */
  locateCases(node: AS.SwitchStatement): void {
    node.cases.forEach((arm, index) => {
      const previousEnd = index ? node.cases[index - 1].range.end : arm.range.start + '{'.length
      this.caseStarts.set(arm, nextToken(this.source.text, previousEnd))
    })
  }

  hint(node: AS.Node): NodeHint | undefined {
    const { before } = this.hints
    if (!before.size) return undefined
    // A declaration's hint may stand before or after any of its decorators.
    const decorators = (node as Partial<AS.DeclarationStatement>).decorators ?? []
    const around = decorators.flatMap(({ range }) => [range.start, nextToken(this.source.text, range.end)])
    return [this.start(node), ...around].map((start) => before.get(start)).find(Boolean)
  }

  isOnIgnoredLine(node: AS.Node): boolean {
    const line = this.source.lineAt(this.start(node))
    return this.hints.lines.some(({ from, to }) => from <= line && line <= to)
  }

  span(node: AS.Node): Span {
    const inner = withoutParentheses(this.as, node)
    return { start: this.position(this.start(inner)), end: this.position(inner.range.end) }
  }

  firstCharacter({ range }: AS.Node): Span {
    return { start: this.position(range.start), end: this.position(range.start + 1) }
  }

  private start(node: AS.Node): number {
    return this.caseStarts.get(node) ?? node.range.start
  }

  private position(offset: number): Position {
    return { line: this.source.lineAt(offset), column: this.source.columnAt() - 1 }
  }
}
