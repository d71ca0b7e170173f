import type { Clock } from '../../clock.ts'
import { FatalError, TestError } from '../../errors.ts'
import type { Instance } from '../../instance.ts'
import { STACK_OVERFLOW } from '../../traps.ts'

export interface InstrumentationHost {
  readonly instance: Instance
  readonly clock: Clock
}

/** The imports that are called by the code which the compiler inserts. */
export const createInstrumentationImports = ({
  instance,
  clock,
}: InstrumentationHost): WebAssembly.ModuleImports => ({
  poll: (inCollector: number): number => clock.poll(inCollector !== 0),
  timeLeft: (): number => clock.timeLeft(),
  stackOverflow(): never {
    throw new TestError(STACK_OVERFLOW.name, STACK_OVERFLOW.message)
  },
  outOfMemory(): never {
    const { maximum } = instance.program.memory
    const limit = maximum === undefined ? 'any further' : `past its maximum of ${maximum} pages (64 KiB each)`
    throw new TestError('RuntimeError', `out of memory: the memory cannot grow ${limit}`)
  },
  refuse(message: number): never {
    throw new FatalError(instance.heap.string(message)!)
  },
  count: (counter: number, hits: number): void => void instance.counts.push([counter, hits]),
})
