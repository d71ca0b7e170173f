import { type Loop, findLoops, findRecursiveCalls } from './control-flow.ts'
import * as code from './encode.ts'
import { Op, isCall, opensBlock, readCarriedLocals } from './instructions.ts'
import type { Body } from './module.ts'
import type { Patch } from './patch.ts'
import { Reader } from './reader.ts'

/** A loop that calls nothing has cheap turns, so it can count in a register and seldom ask. */
const TURNS_BETWEEN_POLLS = 50_000

/** Puts a second loop around one, with `before` between their heads. */
function wrapLoop(patch: Patch, { head, inside }: Loop, before: number[]): void {
  const { bytes } = patch.module
  patch.insert(head.at, [...bytes.subarray(head.at, head.end), ...before])
  patch.insert(inside.at(-1)!.at, [code.END])
  let depth = 0
  for (const instruction of inside) {
    const { op, at } = instruction
    if (opensBlock(instruction)) depth++
    else if (op === Op.end) depth--
    else if (op >= Op.br && op <= Op.brTable) {
      const reader = new Reader(bytes, at + 1)
      for (let left = op === Op.brTable ? reader.leb() + 1 : 1; left > 0; left--) {
        const [start, label] = [reader.at, reader.leb()]
        if (label > depth) patch.replace(start, reader.at, code.leb(label + 1))
      }
    }
  }
}

/** By the type of a float, the instructions that turn it into its bits and back. */
const REINTERPRET: Record<number, [number, number]> = { 0x7d: [0xbc, 0xbe], 0x7c: [0xbd, 0xbf] }

/** Carries a loop's floats across a call as integers. Firefox would else keep them in memory in every turn. */
function sparingFloats(
  bytes: Uint8Array,
  { localTypes }: Body,
  { head, inside }: Loop,
  call: number[],
): number[] {
  return [...readCarriedLocals(new Reader(bytes, head.end), inside.at(-1)!.at)].reduce((inner, local) => {
    const [toBits, fromBits] = REINTERPRET[localTypes[local]] ?? []
    return toBits ? [...code.localGet(local), toBits, ...inner, fromBits, ...code.localSet(local)] : inner
  }, call)
}

function countTurns(patch: Patch, body: Body, loops: Loop[], poll: number[]): void {
  const turns = patch.addLocal(body)
  const reset = [...code.constant(TURNS_BETWEEN_POLLS), ...code.localSet(turns)]
  const count = [...code.localGet(turns), ...code.constant(1), code.SUB, ...code.localTee(turns)]
  const atZero = (call: number[]): number[] => [code.EQZ, ...code.IF, ...call, ...reset, code.END]
  patch.insert(body.codeStart, reset)
  for (const loop of loops) {
    if (loop.inside.some(({ op }) => op === Op.loop)) {
      patch.insert(loop.head.end, [...count, ...atZero(poll)])
      continue
    }
    // A call in a hot loop, however rare, makes engines keep its floats in memory. So it steps out to poll.
    patch.insert(loop.head.end, [...count, code.EQZ, Op.brIf, 1])
    wrapLoop(patch, loop, [
      ...code.localGet(turns),
      ...atZero(sparingFloats(patch.module.bytes, body, loop, poll)),
    ])
  }
}

/**
 * Makes every loop and every recursion call the runner now and then, which throws once time is up.
 * That ends a test without losing its worker, and is the only way to stop WASM in WebKit.
 */
export function addInterrupts(patch: Patch): void {
  const { bodies, functionNames } = patch.module
  const recursiveCalls = findRecursiveCalls(bodies)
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
    const tight = loops.filter(({ inside }) => !inside.some(isCall))
    if (tight.length > 0) countTurns(patch, body, tight, [...poll, code.DROP])
    for (const loop of loops) if (!tight.includes(loop)) patch.insert(loop.head.end, burnFuel)

    // Once on each path that recurses is enough, and a base case then pays nothing.
    let hasPaid = false
    for (const instruction of body.instructions) {
      if (instruction.op === Op.else || instruction.op === Op.end) hasPaid = false
      if (hasPaid || !recursiveCalls.has(instruction)) continue
      patch.insert(instruction.at, burnFuel)
      hasPaid = true
    }
  }
}

/** Tells the runner when memory cannot grow, which the allocator answers with a bare `unreachable`. */
export function watchMemoryGrowth(patch: Patch): void {
  const report = code.call(patch.exported('__vitest_grew'))
  for (const { instructions } of patch.module.bodies) {
    for (const { op, end } of instructions) if (op === Op.memoryGrow) patch.insert(end, report)
  }
}
