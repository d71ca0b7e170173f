import { type Instruction, Op, isCall, opensBlock } from './instructions.ts'
import type { Body } from './module.ts'

export interface Loop {
  head: Instruction
  /** Up to and with its `end`. */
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
      const target = call.op === Op.call ? bodies[call.callee - bodies[0].index] : undefined
      if (call.op === Op.callIndirect || (target && onPath.get(target))) recursive.add(call)
      else if (target && !onPath.has(target)) visit(target)
    }
    onPath.set(body, false)
  }
  for (const body of bodies) if (!onPath.has(body)) visit(body)
  return recursive
}
