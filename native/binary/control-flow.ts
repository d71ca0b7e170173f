import { type Instruction, isCall, opensBlock } from './instructions.ts'
import type { Body, WasmModule } from './module.ts'
import { Op } from './opcodes.ts'

export interface Loop {
  head: Instruction
  /** The instructions after the head, with the loop's `end` as the last. */
  inside: Instruction[]
}

export function findLoops({ instructions }: Body): Loop[] {
  const loops: Loop[] = []
  const open: number[] = []
  instructions.forEach((instruction, index) => {
    if (opensBlock(instruction)) open.push(index)
    const start = instruction.op === Op.end ? open.pop() : undefined
    if (start !== undefined && instructions[start].op === Op.loop)
      loops.push({ head: instructions[start], inside: instructions.slice(start + 1, index + 1) })
  })
  return loops
}

/** At least one call of every cycle of calls. Any indirect call may be part of one. */
export function findRecursiveCalls(bodies: Body[]): Set<Instruction> {
  const recursive = new Set<Instruction>()
  const onPath = new Map<Body, boolean>()
  function visit(body: Body): void {
    onPath.set(body, true)
    for (const call of body.instructions.filter(isCall)) {
      const target = call.op === Op.call ? bodies[call.target - bodies[0].index] : undefined
      if (call.op === Op.callIndirect || (target && onPath.get(target))) recursive.add(call)
      else if (target && !onPath.has(target)) visit(target)
    }
    onPath.set(body, false)
  }
  for (const body of bodies) if (!onPath.has(body)) visit(body)
  return recursive
}

/** Leaves out each chosen call that can only be reached through an earlier one. A path with none stays free. */
export function firstOnEachPath(
  { instructions }: Body,
  isChosen: (call: Instruction) => boolean,
): Instruction[] {
  let isCovered = false
  return instructions.filter((instruction) => {
    if (instruction.op === Op.else || instruction.op === Op.end) isCovered = false
    return !isCovered && (isCovered = isCall(instruction) && isChosen(instruction))
  })
}

/** Functions that can all call one another, and whether any of them can get to one that is sought. */
interface Group {
  reaches: boolean
}

/** The calls that can lead back to their caller, in those recursions that can get to a function that `isSought`. */
export function findRecursionsReaching(
  { bodies, functionTypes, tableEntries }: WasmModule,
  isSought: (functionIndex: number) => boolean,
): Set<Instruction> {
  // An indirect call goes to a node for its type, which leads to the table's functions of that type.
  const typeNode = (type: number): number => functionTypes.length + type
  const nodeOf = ({ op, target }: Instruction): number => (op === Op.call ? target : typeNode(target))
  const edges: number[][] = []
  for (const { index, instructions } of bodies) edges[index] = instructions.filter(isCall).map(nodeOf)
  for (const { callee } of tableEntries) (edges[typeNode(functionTypes[callee])] ??= []).push(callee)

  // This is Tarjan's algorithm, which finishes each group after all those that it calls.
  const groups: Group[] = []
  const positions: number[] = []
  const open: number[] = []
  function visit(node: number): number {
    let lowest = (positions[node] = open.push(node) - 1)
    for (const next of edges[node] ?? [])
      if (!groups[next]) lowest = Math.min(lowest, positions[next] ?? visit(next))
    if (lowest < positions[node]) return lowest
    const members = open.splice(lowest)
    const reaches = members.some(
      (member) =>
        (member < functionTypes.length && isSought(member)) ||
        edges[member]?.some((next) => groups[next]?.reaches),
    )
    const group = { reaches }
    for (const member of members) groups[member] = group
    return Infinity
  }
  for (const { index } of bodies) if (!groups[index]) visit(index)

  return new Set(
    bodies
      .filter(({ index }) => groups[index].reaches)
      .flatMap(({ index, instructions }) =>
        instructions.filter((call) => isCall(call) && groups[nodeOf(call)] === groups[index]),
      ),
  )
}

/** Whether a function is the host's, and returns. `abort` does not, and any index check can call it. */
export const isReturningImport = ({ bodies, functionNames }: WasmModule, index: number): boolean =>
  index < bodies[0].index && functionNames.get(index) !== '~lib/builtins/abort'
