import type { RunSettings } from '../../../protocol.ts'
import { TestError } from '../errors.ts'
import type { Instance } from '../instance.ts'
import { STACK_OVERFLOW } from '../traps.ts'
import { type ChanceState, drawRandom, fixSeed, readSeed } from './chance.ts'
import { createUtils } from './user-imports.ts'

/** The time and chance that a test sees. It starts as a copy of what top-level code and `beforeAll` left. */
export interface EnvironmentState extends ChanceState {
  systemTime?: number
}

export interface EnvironmentHost {
  readonly instance: Instance
  readonly settings: RunSettings
  readonly environment: EnvironmentState
}

/** The engine's own `Math`, for `JSMath`. */
export function hostMath(name: string): WebAssembly.ImportValue | undefined {
  return name.startsWith('Math.') ? Reflect.get(Math, name.slice('Math.'.length)) : undefined
}

/** What asc's standard library imports from `env`, apart from the console. */
export function createEnvironment(host: EnvironmentHost): WebAssembly.ModuleImports {
  const { instance, environment } = host
  const { heap } = instance

  return {
    abort(message: number): never {
      // Whether the shadow stack or the engine's own runs out first is up to the engine.
      if (instance.exports.__vitest_stackOverflowed())
        throw new TestError(STACK_OVERFLOW.name, STACK_OVERFLOW.message)
      throw new TestError('Error', heap.string(message) ?? 'aborted with no message, as by a failed assert()')
    },
    seed: (): number => readSeed(host),
    'Math.random': (): number => drawRandom(host),
    'Date.now': (): number => environment.systemTime ?? Date.now(),
    'performance.now': (): number => performance.now(),
    'crypto.getRandomValuesN': (count: number): number =>
      createUtils(instance).lowerBytes(crypto.getRandomValues(new Uint8Array(count)), 'Uint8Array'),
  }
}

/** The imports through which `vi` sets the time and the seed. */
export const createEnvironmentControls = ({ environment }: EnvironmentHost): WebAssembly.ModuleImports => ({
  setSystemTime: (time: number): void =>
    void (environment.systemTime = Number.isNaN(time) ? undefined : time),
  setSeed: (seed: number): void => fixSeed(environment, seed),
})
