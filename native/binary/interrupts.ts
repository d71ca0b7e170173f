import * as code from './encode.ts'
import { type Instruction, Op, isCall } from './instructions.ts'
import type { Body } from './module.ts'
import type { Patch } from './patch.ts'

/** A loop that calls nothing has cheap turns, so it can count in a register and seldom ask. */
const TURNS_BETWEEN_POLLS = 50_000

/** At least one function of every cycle of calls. */
function findRecursive(bodies: Body[]): Set<Body> {
  const recursive = new Set<Body>()
  const onPath = new Map<Body, boolean>()
  function visit(body: Body): void {
    onPath.set(body, true)
    for (const { op, callee } of body.instructions) {
      const target = op === Op.call ? bodies[callee - bodies[0].index] : undefined
      if (op === Op.callIndirect || (target && onPath.get(target))) recursive.add(body)
      else if (target && !onPath.has(target)) visit(target)
    }
    onPath.set(body, false)
  }
  for (const body of bodies) if (!onPath.has(body)) visit(body)
  return recursive
}

function findLoops({ instructions }: Body): { head: Instruction; calls: boolean }[] {
  const loops: { head: Instruction; calls: boolean }[] = []
  const open: { head: Instruction; callsBefore: number }[] = []
  let calls = 0
  for (const instruction of instructions) {
    if (isCall(instruction)) calls++
    else if (instruction.op >= Op.block && instruction.op <= Op.if)
      open.push({ head: instruction, callsBefore: calls })
    else if (instruction.op === Op.end) {
      const block = open.pop()
      if (block?.head.op === Op.loop) loops.push({ head: block.head, calls: calls > block.callsBefore })
    }
  }
  return loops
}

/**
 * Makes every loop and every recursion call the runner now and then, which throws once time is up.
 * That ends a test without losing its worker, and is the only way to stop WASM in WebKit.
 */
export function addInterrupts(patch: Patch): void {
  const { bodies, functionNames } = patch.module
  const recursive = findRecursive(bodies)
  const fuel = patch.addGlobal(1)
  const pollIndex = patch.exported('__vitest_poll')

  for (const body of bodies) {
    const inRuntime = functionNames.get(body.index)?.startsWith('~lib/rt/') ?? false
    const poll = [...code.constant(Number(inRuntime)), ...code.call(pollIndex)]
    // Fuel is topped up before the poll as well, since a poll that throws would leave it at 0.
    // prettier-ignore
    const burnFuel = [
      ...code.globalGet(fuel), ...code.constant(1), code.SUB, ...code.globalSet(fuel),
      ...code.globalGet(fuel), code.EQZ, ...code.IF,
      ...code.constant(1), ...code.globalSet(fuel), ...poll, ...code.globalSet(fuel), code.END,
    ]

    const loops = findLoops(body)
    let countTurn: number[] = []
    if (loops.some((loop) => !loop.calls)) {
      const turns = patch.addLocal(body)
      const reset = [...code.constant(TURNS_BETWEEN_POLLS), ...code.localSet(turns)]
      patch.insert(body.codeStart, reset)
      // prettier-ignore
      countTurn = [
        ...code.localGet(turns), ...code.constant(1), code.SUB, ...code.localTee(turns),
        code.EQZ, ...code.IF, ...poll, code.DROP, ...reset, code.END,
      ]
    }
    if (recursive.has(body)) patch.insert(body.codeStart, burnFuel)
    for (const { head, calls } of loops) patch.insert(head.end, calls ? burnFuel : countTurn)
  }
}

/** Tells the runner when memory cannot grow, which the allocator answers with a bare `unreachable`. */
export function watchMemoryGrowth(patch: Patch): void {
  const report = code.call(patch.exported('__vitest_grew'))
  for (const { instructions } of patch.module.bodies) {
    for (const { op, end } of instructions) if (op === Op.memoryGrow) patch.insert(end, report)
  }
}
