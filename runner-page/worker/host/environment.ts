import type { RunSettings } from '../../../protocol.ts'
import { TestError } from '../errors.ts'
import type { Instance } from '../instance.ts'
import { STACK_OVERFLOW } from '../traps.ts'
import { createUtils } from './user-imports.ts'

/** The time and chance that a test sees. It starts as a copy of what top-level code and `beforeAll` left. */
export interface EnvironmentState {
  systemTime?: number
  /** Set once `Math.random` is in use. */
  seed?: number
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

/** A Weyl sequence, scrambled by multiplying: enough for tests, and the same in every engine. */
function createRandom(seed: number): () => number {
  let state = seed % 2 ** 32
  return () => {
    state = (state + 0x9e3779b9) | 0
    const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b)
    const more = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35)
    return ((more ^ (more >>> 16)) >>> 0) / 2 ** 32
  }
}

/** What asc's standard library imports from `env`, apart from the console. */
export function createEnvironment(host: EnvironmentHost): WebAssembly.ModuleImports {
  const { instance, settings, environment } = host
  const { heap } = instance
  const seed = (): number => (environment.seed ??= settings.seed)
  const generators = new Map<number, () => number>()

  return {
    abort(message: number): never {
      // Whether the shadow stack or the engine's own runs out first is up to the engine.
      if (instance.exports.__vitest_stackOverflowed())
        throw new TestError(STACK_OVERFLOW.name, STACK_OVERFLOW.message)
      throw new TestError('Error', heap.string(message) ?? 'aborted with no message, as by a failed assert()')
    },
    seed,
    'Math.random'(): number {
      if (!generators.has(seed())) generators.set(seed(), createRandom(seed()))
      return generators.get(seed())!()
    },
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
  setSeed: (seed: number): void => void (environment.seed = seed),
})

/** What to add to the message of a failure, so that it can be repeated. */
export function seedNote({ seed }: EnvironmentState, settings: RunSettings): string {
  if (seed === undefined) return ''
  const remedy = seed === settings.seed ? ` Repeat it with --sequence.seed=${seed}.` : ''
  return `\nMath.random was seeded with ${seed}.${remedy}`
}
