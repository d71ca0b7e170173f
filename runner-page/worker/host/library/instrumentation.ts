import type { Clock } from '../../clock.ts'
import type { Instance } from '../../instance.ts'

export interface InstrumentationHost {
  readonly instance: Instance
  readonly clock: Clock
}

/** The imports that are called by the code which the compiler inserts. */
export const createInstrumentationImports = ({
  instance,
  clock,
}: InstrumentationHost): WebAssembly.ModuleImports => ({
  poll: (inRuntime: number): number => clock.poll(inRuntime !== 0),
  grew: (failed: number): void => void (instance.growthFailed = failed !== 0),
  count: (counter: number, hits: number): void => void instance.counts.push([counter, hits]),
})
