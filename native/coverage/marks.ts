import type * as AS from 'assemblyscript'

/** A note on one Binaryen expression, kept beside the tree so that asc compiles as it would without it. */
export interface Mark {
  /** Go up by one when the expression starts. */
  counters: number[]
  /** The marked expressions that it was compiled from. Any that is not in the tree was folded into it. */
  parts: AS.ExpressionRef[]
}

export class Marks {
  /** Internal names of the functions that hold marks. */
  readonly functions: Set<string> = new Set()
  private readonly marks: Map<AS.ExpressionRef, Mark> = new Map()

  /** One expression can stand for several nodes: `true ? a : b` compiles to just `a`. */
  add(expression: AS.ExpressionRef, { counters, parts }: Mark): void {
    const known = this.marks.get(expression)
    this.marks.set(expression, {
      counters: [...counters, ...(known?.counters ?? [])],
      parts: [...parts.filter((part) => part !== expression), ...(known?.parts ?? [])],
    })
  }

  has(expression: AS.ExpressionRef): boolean {
    return this.marks.has(expression)
  }

  take(expression: AS.ExpressionRef): Mark | undefined {
    const mark = this.marks.get(expression)
    if (mark) this.marks.delete(expression)
    return mark
  }
}
