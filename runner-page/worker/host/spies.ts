import { FatalError } from '../errors.ts'
import type { Execution } from '../execution.ts'
import { Reference, Scalar, type Value, isInternal, isKind } from '../values/value.ts'

// The block that a spied function's prologue uses (see `native/transforms/spies.ts`).
const BLOCK = { implementation: 0, returns: 4, result: 16, arguments: 32, argumentSize: 16 }

export interface SpyRecord {
  block: number
  calls: Value[][]
}

function indexOf({ program, heap }: Execution, subject: Value): number {
  const target = isInternal(subject, 'Spy') ? heap.field(subject, 'target')! : subject
  return isKind(target, 'function')
    ? program.info.spies.findIndex(({ address }) => address === target.address)
    : -1
}

/** The recorded calls of a spy, or of the function that it watches. */
export function findSpy(
  execution: Execution,
  subject: Value,
): { name: string; calls: Value[][] } | undefined {
  const index = indexOf(execution, subject)
  const record = execution.host.spies.get(index)
  return record && { name: execution.program.info.spies[index].name, calls: record.calls }
}

function keepAlive({ instance }: Execution, value: Value): void {
  if (value instanceof Reference && value.layout.id !== undefined)
    instance.exports.__vitest_retain(value.address)
}

/** `slot` is where the test library put the latest value that it gave. */
export function controlSpy(execution: Execution, action: string, slot: number): void {
  const { heap, host, instance, program } = execution
  const [subject, operand] = execution.takeOperands()
  const index = indexOf(execution, subject)
  if (index < 0) throw new FatalError('Cannot spy on this value: it is no function of the program.')
  const { name, hook, parameters } = program.info.spies[index]
  if ('refusal' in hook) throw new FatalError(`Cannot spy on ${name}: ${hook.refusal}.`)

  const size = BLOCK.arguments + parameters.length * BLOCK.argumentSize
  if (!host.spies.has(index))
    host.spies.set(index, { block: instance.allocateBlock(new Uint8Array(size)), calls: [] })
  const { block, calls } = host.spies.get(index)!
  const set = (offset: number, value: number): void => heap.view.setInt32(block + offset, value, true)
  instance.global(hook.global).value = action === 'mockRestore' ? 0 : block
  if (action === 'spyOn') return

  set(BLOCK.implementation, action === 'mockImplementation' ? heap.word((operand as Reference).address) : 0)
  set(BLOCK.returns, Number(action === 'mockReturnValue'))
  if (action === 'mockRestore') calls.length = 0
  if (action !== 'mockReturnValue') return

  heap.bytes(block + BLOCK.result, 16).set(heap.bytes(slot, 16))
  // WASM returns a narrow integer as a whole word.
  if (typeof operand === 'boolean') set(BLOCK.result, Number(operand))
  if (operand instanceof Scalar && /^[iu](8|16)$/.test(operand.type)) set(BLOCK.result, Number(operand.value))
  if (typeof operand === 'string') instance.exports.__vitest_retain(heap.word(slot))
  keepAlive(execution, operand)
}

export function recordCall(execution: Execution, index: number): void {
  const { block, calls } = execution.host.spies.get(index)!
  const values = execution.program.info.spies[index].parameters.map((type, position) =>
    execution.heap.read(type, block + BLOCK.arguments + position * BLOCK.argumentSize),
  )
  for (const value of values) keepAlive(execution, value)
  calls.push(values)
}
