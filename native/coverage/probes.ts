import type * as AS from 'assemblyscript'
import type { Asc } from '../asc/index.ts'
import { withoutParentheses } from './syntax.ts'

/**
 * The moment at which a counter goes up. Places are given as functions and looked up after the user's
 * transforms ran, so that a counter follows an expression that one of them replaced.
 */
export interface Place {
  on: 'evaluate' | 'branch' | 'call' | 'default' | 'skip'
  at: () => AS.Node | null
}

export type Probe = Place & { counter: number }

/** The counters of a program, by the node that asc will compile. */
export class ProbeTable {
  /** Statements and expressions, counted as they start. */
  readonly evaluate: Map<AS.Node, number[]> = new Map()
  /** Function bodies, counted on entry. */
  readonly call: Map<AS.Node, number[]> = new Map()
  /** Default values of parameters, counted when the argument is left out. */
  readonly default: Map<AS.Node, number[]> = new Map()
  /** `if` statements with no `else`, counted when the condition is false. */
  readonly skip: Map<AS.Node, number[]> = new Map()
  private readonly as: Asc

  constructor(as: Asc) {
    this.as = as
  }

  add(probe: Probe, firstCounter: number): void {
    const node = probe.at()
    if (!node) return
    const table = probe.on === 'branch' ? this.evaluate : this[probe.on]
    const key = probe.on === 'branch' ? this.entryOf(node) : withoutParentheses(this.as, node)
    table.set(key, [...(table.get(key) ?? []), firstCounter + probe.counter])
  }

  /** asc compiles the statements of a block or case directly, and there may be none: give it one to count. */
  private entryOf(arm: AS.Node): AS.Node {
    if (!(arm instanceof this.as.BlockStatement || arm instanceof this.as.SwitchCase)) return arm
    const entry = this.as.Node.createEmptyStatement(arm.range.atStart)
    arm.statements.unshift(entry)
    return entry
  }
}
