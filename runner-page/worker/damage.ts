// Finds out whether code may go on running in an instance, after a call of it has ended in whatever way.
import type { ModuleInfo } from '../../protocol.ts'
import { FatalError, TestError } from './errors.ts'
import { parseStack } from './stack.ts'
import type { StaticData } from './static-data.ts'
import { STACK_OVERFLOW, isStackOverflow, wordTrap } from './traps.ts'
import type { Heap } from './values/heap.ts'

/** Why no more code may run in an instance. Its `cause` is the error that came with the damage. */
export class Damage extends FatalError {}

function quote(error: Error): string {
  if (isStackOverflow(error)) return `"${STACK_OVERFLOW.message}"`
  const message = error instanceof WebAssembly.RuntimeError ? wordTrap(error.message) : error.message
  return `"${message.split('\n')[0]}"`
}

/** What the runner's own code throws when it is handed garbage, such as a matcher's name that it does not know. */
const isConfusion = (error: unknown): boolean =>
  (error instanceof TypeError || error instanceof RangeError) && !isStackOverflow(error)

export function findOverwriting(data: StaticData, heap: Heap, error: unknown): Damage | undefined {
  const address =
    data.findOverwrittenHeader(heap) ?? (isConfusion(error) ? data.findChangedString(heap) : undefined)
  if (address === undefined) return undefined
  const hasOwnEnd = error instanceof TestError || error instanceof WebAssembly.RuntimeError
  return new Damage(
    `The test overwrote the module's static data, near address ${address}. ` +
      `Strings and other constants lie below address ${data.end}. To use low addresses freely, move them up ` +
      'with --memoryBase in compilerFlags or asconfig.json, or reserve the room with memory.data(size).' +
      (hasOwnEnd ? `\nIt then failed with ${quote(error)}.` : ''),
    { cause: error },
  )
}

/** The allocator calls nothing of the user's, so if it was at work, it is in the stack trace however short that is cut. */
function brokeAllocator(error: Error, { functions, relinking }: ModuleInfo['runtime']): boolean {
  // The shadow stack's overflow is a `TestError`, which is thrown before a collection starts.
  const fragile = isStackOverflow(error) && !(error instanceof TestError) ? functions : relinking
  return parseStack(error).some(({ functionIndex }) => fragile.includes(functionIndex))
}

/** `endedCollection` says that a collection which began in the call did not finish. */
export function findBrokenHeap(
  runtime: ModuleInfo['runtime'],
  endedCollection: boolean,
  error: unknown,
): Damage | undefined {
  if (!endedCollection && !(error instanceof Error && brokeAllocator(error, runtime))) return undefined
  const what = error instanceof Error && error.message ? quote(error) : 'an error'
  return new Damage(
    `The test cannot go on: ${what} stopped the ${endedCollection ? 'garbage collector' : 'allocator'} halfway, ` +
      'so the heap is broken. No more of its code or hooks will run.',
    { cause: error },
  )
}
