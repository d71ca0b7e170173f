import { SPY_BLOCK, type SpyTarget } from '../../../protocol.ts'
import { FatalError } from '../errors.ts'
import type { Instance } from '../instance.ts'
import type { Operands } from '../operands.ts'
import { Reference, Scalar, type Value, isInternal, isKind, numberOf } from '../values/value.ts'

/** By the index of the spied function in `ModuleInfo.spies`. */
export type SpyRecords = Map<number, { block: number; calls: Value[][] }>

/** The spies of one instance. */
export class Spies {
  readonly records: SpyRecords = new Map()
  private readonly instance: Instance
  private readonly targets: SpyTarget[]

  constructor(instance: Instance, targets: SpyTarget[], inherited: SpyRecords | undefined) {
    this.instance = instance
    this.targets = targets
    for (const [index, { block, calls }] of inherited ?? [])
      this.records.set(index, { block, calls: [...calls] })
  }

  /** The recorded calls of a spy, or of the function that it watches. */
  find(subject: Value): { name: string; calls: Value[][] } | undefined {
    const index = this.indexOf(subject)
    const record = this.records.get(index)
    return record && { name: this.targets[index].name, calls: record.calls }
  }

  /** `slot` is where the test library put the latest value that it gave. */
  control(action: string, [subject, operand, parameterCount]: Value[], slot: number): void {
    const { instance, records } = this
    const { heap } = instance
    const index = this.indexOf(subject)
    if (index < 0) throw new FatalError('Cannot spy on this value: it is no function of the program.')
    const { name, hook, parameters } = this.targets[index]
    if ('refusal' in hook) throw new FatalError(`Cannot spy on ${name}: ${hook.refusal}.`)

    const size = SPY_BLOCK.arguments + parameters.length * SPY_BLOCK.slotSize
    if (!records.has(index))
      records.set(index, { block: instance.allocateBlock(new Uint8Array(size)), calls: [] })
    const { block, calls } = records.get(index)!
    const set = (offset: number, value: number): void => heap.view.setInt32(block + offset, value, true)
    instance.global(hook.global).value = action === 'mockRestore' ? 0 : block
    if (action === 'spyOn') return

    set(
      SPY_BLOCK.implementation,
      action === 'mockImplementation' ? heap.word((operand as Reference).address) : 0,
    )
    if (parameterCount) set(SPY_BLOCK.parameterCount, numberOf(parameterCount))
    set(SPY_BLOCK.returns, Number(action === 'mockReturnValue'))
    if (action === 'mockRestore') calls.length = 0
    if (action !== 'mockReturnValue') return

    heap.bytes(block + SPY_BLOCK.result, SPY_BLOCK.slotSize).set(heap.bytes(slot, SPY_BLOCK.slotSize))
    // WASM returns a narrow integer as a whole word.
    if (typeof operand === 'boolean') set(SPY_BLOCK.result, Number(operand))
    if (operand instanceof Scalar && /^[iu](8|16)$/.test(operand.type))
      set(SPY_BLOCK.result, Number(operand.value))
    if (typeof operand === 'string') instance.exports.__vitest_retain(heap.word(slot))
    this.keepAlive(operand)
  }

  recordCall(index: number): void {
    const { block, calls } = this.records.get(index)!
    const values = this.targets[index].parameters.map((type, position) =>
      this.instance.heap.read(type, block + SPY_BLOCK.arguments + position * SPY_BLOCK.slotSize),
    )
    for (const value of values) this.keepAlive(value)
    calls.push(values)
  }

  private indexOf(subject: Value): number {
    const target = isInternal(subject, 'Spy') ? this.instance.heap.field(subject, 'target')! : subject
    return isKind(target, 'function')
      ? this.targets.findIndex(({ address }) => address === target.address)
      : -1
  }

  private keepAlive(value: Value): void {
    if (value instanceof Reference && value.layout.id !== undefined)
      this.instance.exports.__vitest_retain(value.address)
  }
}

export interface SpyImportsHost {
  readonly instance: Instance
  readonly operands: Operands
  readonly spies: Spies
}

export const createSpyImports = ({
  instance,
  operands,
  spies,
}: SpyImportsHost): WebAssembly.ModuleImports => ({
  spy: (action: number): void =>
    spies.control(instance.heap.text(action), operands.take(), operands.latestSlot),
  spied: (index: number): void => spies.recordCall(index),
})
