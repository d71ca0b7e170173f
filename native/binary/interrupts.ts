import {
  type Loop,
  findLoops,
  findRecursiveCalls,
  firstOnEachPath,
  isReturningImport,
} from './control-flow.ts'
import * as code from './encode.ts'
import { type Instruction, isBranch, isCall, opensBlock, readCarriedLocals } from './instructions.ts'
import type { Body } from './module.ts'
import { Op, Type } from './opcodes.ts'
import type { Patch } from './patch.ts'
import { Reader } from './reader.ts'

/** A loop that calls nothing has cheap turns, so it can count in a register and seldom ask. */
const TURNS_BETWEEN_POLLS = 50_000
/** Any other turn burns one unit of fuel. Work that can take far longer than a turn burns more. */
const Fuel = { import: 64, growth: 1000, bytesShift: 10 }
/** Copying or filling up to this many bytes is about as quick as any other instruction. */
const FEW_BYTES = 256

const movesManyBytes = ({ op, constant = Infinity }: Instruction): boolean =>
  (op === Op.memoryCopy || op === Op.memoryFill || op === Op.memoryInit) && constant > FEW_BYTES
const waits = ({ op }: Instruction): boolean => op === Op.memoryAtomicWait32 || op === Op.memoryAtomicWait64
const mayTakeLong = (instruction: Instruction): boolean =>
  isCall(instruction) || movesManyBytes(instruction) || waits(instruction) || instruction.op === Op.memoryGrow

/** Puts a second loop around one, with `before` between their heads. */
function wrapLoop(patch: Patch, { head, inside }: Loop, before: number[]): void {
  const { bytes } = patch.module
  patch.insertBefore(head.at, [...bytes.subarray(head.at, head.end), ...before])
  patch.insertBefore(inside.at(-1)!.at, [Op.end])
  let depth = 0
  for (const instruction of inside) {
    const { op, at } = instruction
    if (opensBlock(instruction)) depth++
    else if (op === Op.end) depth--
    else if (isBranch(instruction)) {
      const reader = new Reader(bytes, at + 1)
      for (let left = op === Op.brTable ? reader.leb() + 1 : 1; left > 0; left--) {
        const [start, label] = [reader.at, reader.leb()]
        if (label > depth) patch.replace(start, reader.at, code.leb(label + 1))
      }
    }
  }
}

/** By the type of a float, the instructions that turn it into its bits and back. */
const REINTERPRET: Record<number, [number, number]> = {
  [Type.f32]: [Op.i32ReinterpretF32, Op.f32ReinterpretI32],
  [Type.f64]: [Op.i64ReinterpretF64, Op.f64ReinterpretI64],
}

/** Carries a loop's floats across a call as integers. Otherwise Firefox would keep them in memory in every turn. */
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

function countTurns(patch: Patch, body: Body, loops: Loop[], poll: number[], limit: number): void {
  const turns = patch.addLocal(body)
  const reset = [...code.constant(limit), ...code.localSet(turns)]
  const count = [...code.localGet(turns), ...code.constant(1), Op.i32Sub, ...code.localTee(turns)]
  const atZero = (call: number[]): number[] => [Op.i32Eqz, ...code.ifTrue(call, reset)]
  patch.insertAfter(body.codeStart, reset)
  for (const loop of loops) {
    if (loop.inside.some(({ op }) => op === Op.loop)) {
      patch.insertAfter(loop.head.end, [...count, ...atZero(poll)])
      continue
    }
    // A call in a hot loop, however rare, makes engines keep its floats in memory. So the loop is left for the poll.
    patch.insertAfter(loop.head.end, [...count, Op.i32Eqz, Op.brIf, 1])
    wrapLoop(patch, loop, [
      ...code.localGet(turns),
      ...atZero(sparingFloats(patch.module.bytes, body, loop, poll)),
    ])
  }
}

/**
 * Makes slow work bring the next poll nearer. It does not poll itself, because the standard library
 * copies and fills in the middle of changing a container, where an error must not start.
 */
function chargeSlowWork(patch: Patch, body: Body, fuel: number): void {
  let length: number | undefined
  for (const instruction of body.instructions) {
    const { op, at, target } = instruction
    if (movesManyBytes(instruction)) {
      length ??= patch.addLocal(body)
      const amount = [...code.localGet(length), ...code.constant(Fuel.bytesShift), Op.i32ShrU]
      patch.insertBefore(at, [...code.localTee(length), ...code.decrease(fuel, amount)])
    } else if (op === Op.memoryGrow) {
      patch.insertBefore(at, code.decrease(fuel, code.constant(Fuel.growth)))
    } else if (op === Op.call && isReturningImport(patch.module, target)) {
      patch.insertBefore(at, code.decrease(fuel, code.constant(Fuel.import)))
    }
  }
}

/** Nothing can interrupt `atomic.wait`, so the runner shortens a wait that would outlast the test. */
function limitWaits(patch: Patch, { instructions }: Body): void {
  for (const { at, end } of instructions.filter(waits)) {
    patch.insertBefore(at, code.call(patch.exported('__vitest_beforeWait')))
    patch.insertAfter(end, code.call(patch.exported('__vitest_afterWait')))
  }
}

/**
 * Makes every loop and every recursion call the runner now and then, which throws once time is up.
 * That ends a test without losing its worker, and is the only way to stop WASM in WebKit.
 */
export function addInterrupts(patch: Patch, turnsBetweenPolls = TURNS_BETWEEN_POLLS): void {
  const { bodies } = patch.module
  const recursiveCalls = findRecursiveCalls(bodies)
  const fuel = patch.addGlobal(1)
  const poll = code.call(patch.exported('__vitest_poll'))
  const burnFuel = [
    ...code.decrease(fuel, code.constant(1)),
    ...code.ifSpent(fuel, poll, code.globalSet(fuel)),
  ]

  for (const body of bodies) {
    const loops = findLoops(body)
    const tight = loops.filter(({ inside }) => !inside.some(mayTakeLong))
    if (tight.length > 0) countTurns(patch, body, tight, [...poll, Op.drop], turnsBetweenPolls)
    for (const loop of loops) if (!tight.includes(loop)) patch.insertAfter(loop.head.end, burnFuel)
    for (const { at } of firstOnEachPath(body, (call) => recursiveCalls.has(call)))
      patch.insertBefore(at, burnFuel)
    chargeSlowWork(patch, body, fuel)
    limitWaits(patch, body)
  }
}
