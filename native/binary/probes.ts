import * as code from './encode.ts'
import { type Instruction, readInstruction } from './instructions.ts'
import { type Body, readModule } from './module.ts'
import { External, Op, SectionId, Type } from './opcodes.ts'
import { Patch } from './patch.ts'
import { Reader } from './reader.ts'

// prettier-ignore
const MoreOps = { i32GeU: 0x4f, i64Eq: 0x51, i64Ne: 0x52, i64GeU: 0x5a, i32Add: 0x6a, i64ExtendI32S: 0xac }
/** The readers write their reports from address 0, and every memory has at least this much room. */
const REPORT_ROOM = 65_536 - 16
/** A new path begins after each of these. */
const FORKS = new Set<number>([Op.if, Op.else, Op.brIf, Op.loop, Op.end])

export interface Probed {
  wasm: Uint8Array
  /** The counters below this number are those of the branches in `own` functions. */
  ownBranches: number
}

interface Comparison {
  type: number
  left: number
  right: number
}

/** The type of the integers that an instruction compares, if it does. */
function comparedType(op: number): number | undefined {
  if (op >= Op.i32Eq && op <= MoreOps.i32GeU) return Type.i32
  return op >= MoreOps.i64Eq && op <= MoreOps.i64GeU ? Type.i64 : undefined
}

/** Adds the value on the stack to a global. */
const addTo = (global: number): number[] => [
  ...code.globalGet(global),
  MoreOps.i32Add,
  ...code.globalSet(global),
]

class Probes {
  readonly counters: number[] = []
  private readonly comparisons: Comparison[] = []
  private readonly patch: Patch
  private readonly poll: number

  constructor(patch: Patch) {
    this.patch = patch
    this.poll = patch.exported('__vitest_poll')
  }

  countBranches({ codeStart, instructions }: Body): void {
    const forks = instructions.filter(
      (each, index) => FORKS.has(each.op) && !this.isPoll(instructions[index + 1]),
    )
    // The last is the function's own end.
    for (const at of [codeStart, ...forks.slice(0, -1).map(({ end }) => end)])
      this.patch.insertAfter(at, [...code.constant(1), ...addTo(this.newCounter())])
  }

  /** Keeps the latest operands, and counts how often they are equal, since an optimiser may have left no branch. */
  watchComparisons({ codeStart, end, instructions }: Body): void {
    const polls = new Set(
      instructions.filter((_, index) => this.isPoll(instructions[index + 1])).map(({ at }) => at),
    )
    for (const reader = new Reader(this.patch.module.bytes, codeStart); reader.at < end;) {
      const { op, at } = readInstruction(reader, undefined)
      const type = comparedType(op)
      if (!type || polls.has(reader.at)) continue
      const [left, right] = [this.patch.addGlobal(0, type), this.patch.addGlobal(0, type)]
      this.comparisons.push({ type, left, right })
      const operands = [...code.globalGet(left), ...code.globalGet(right)]
      // prettier-ignore
      this.patch.insertBefore(at, [
        ...code.globalSet(right), ...code.globalSet(left),
        ...operands, type === Type.i32 ? Op.i32Eq : MoreOps.i64Eq, ...addTo(this.newCounter()),
        ...operands,
      ])
    }
  }

  /** Reports each counter that is not 0 as its number and its count, and clears it. */
  exportCounterReader(): void {
    this.exportReader('__vitest_readCounters', Type.i32, (report) =>
      this.counters.flatMap((global, index) => [
        ...code.globalGet(global),
        ...code.ifTrue(
          code.constant(index),
          code.globalGet(global),
          report,
          code.constant(0),
          code.globalSet(global),
        ),
      ]),
    )
  }

  /** Reports the operands of each comparison that last found them unequal, and forgets them. */
  exportOperandReader(): void {
    this.exportReader('__vitest_readOperands', Type.i64, (report) =>
      this.comparisons.flatMap(({ type, left, right }) => {
        const operands = [left, right].flatMap((global) =>
          type === Type.i32 ? [...code.globalGet(global), MoreOps.i64ExtendI32S] : code.globalGet(global),
        )
        return [
          ...operands,
          MoreOps.i64Ne,
          ...code.ifTrue(operands, report, code.globalGet(left), code.globalSet(right)),
        ]
      }),
    )
  }

  /** A reader writes pairs of numbers to memory, each with a call of `report`, and returns where they end. */
  private exportReader(name: string, type: number, body: (report: number[]) => number[]): void {
    const { patch } = this
    const cursor = patch.addGlobal(0)
    const [store, size] = type === Type.i32 ? [Op.i32Store, 4] : [Op.i64Store, 8]
    const write = (local: number): number[] => [
      ...code.globalGet(cursor),
      ...code.localGet(local),
      ...code.access(store, local * size),
    ]
    // prettier-ignore
    const report = patch.addFunction(patch.addType([type, type], []), [
      ...code.globalGet(cursor), ...code.constant(REPORT_ROOM), Op.i32LtU,
      ...code.ifTrue(write(0), write(1), code.constant(2 * size), addTo(cursor)),
    ])
    // prettier-ignore
    const reader = patch.addFunction(patch.addType([], [Type.i32]), [
      ...code.constant(0), ...code.globalSet(cursor), ...body(code.call(report)), ...code.globalGet(cursor),
    ])
    patch.appendTo(SectionId.export, [...code.name(name), External.function, ...code.leb(reader)])
  }

  private newCounter(): number {
    return this.counters[this.counters.push(this.patch.addGlobal(0)) - 1]
  }

  /** When the timeout is polled depends on the clock, and not on the input. */
  private isPoll(instruction: Instruction | undefined): boolean {
    return instruction?.op === Op.call && instruction.target === this.poll
  }
}

/**
 * A copy of a prepared binary for a guided search, which counts the branches that a case takes and notes
 * what it compares. The probes are new globals, so a state that was saved from the original fits the copy.
 */
export function addProbes(wasm: Uint8Array, own: Set<number>, isLibrary: (name: string) => boolean): Probed {
  const patch = new Patch(readModule(wasm))
  const { bodies, functionNames } = patch.module
  const probes = new Probes(patch)
  const owned = bodies.filter(({ index }) => own.has(index))
  const libraries = bodies.filter(({ index }) => !own.has(index) && isLibrary(functionNames.get(index) ?? ''))

  for (const body of owned) probes.countBranches(body)
  const ownBranches = probes.counters.length
  for (const body of libraries) probes.countBranches(body)
  for (const body of [...owned, ...libraries]) probes.watchComparisons(body)
  probes.exportCounterReader()
  probes.exportOperandReader()
  // Without names WebKit prints function indices, and the map's offsets do not fit this copy.
  patch.renameCustomSection('name')
  patch.renameCustomSection('sourceMappingURL')
  return { wasm: patch.apply().bytes, ownBranches }
}
