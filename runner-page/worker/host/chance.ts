// The seeds behind `Math.random`, `JSMath.random` and `seed()`. The numbers are the same in every engine.
import type { RunSettings, Step } from '../../../protocol.ts'

/** Starts as a copy of what top-level code and `beforeAll` left, so a test goes on where they stopped. */
export interface ChanceState {
  /** In place of the run's seed: the one from `vi.seedRandom`, or that of a repeat. */
  seed?: number
  isSeedFixed?: boolean
  isChanceUsed?: boolean
  /** The state of `JSMath.random`. That of `Math.random` is in the instance's globals. */
  weyl?: number
  /** Whether this instance has called `seed()`, and how many of those before it have. */
  isSeedRead?: boolean
  earlierReaders?: number
}

export interface ChanceHost {
  readonly instance: { exports: WebAssembly.Exports }
  readonly settings: Pick<RunSettings, 'seed'>
  readonly environment: ChanceState
}

/** What `native/transforms/random.ts` exports, from a module that uses `Math.random`. */
interface RandomExports {
  __vitest_seedRandom?(bits: bigint): void
  __vitest_isRandomSeeded?: WebAssembly.Global
  __vitest_randomState?: WebAssembly.Global
}

const GOLDEN_RATIO = 0x9e3779b9

function scramble(word: number): number {
  const mixed = Math.imul(word ^ (word >>> 16), 0x85ebca6b)
  const more = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35)
  return (more ^ (more >>> 16)) >>> 0
}

const bitsOf = (seed: number): bigint => new BigInt64Array(Float64Array.of(seed).buffer)[0]

/** A seed that depends on all arguments. It has 52 bits, as `Mathf.random` reads only the lowest 32 of its `f64`. */
function derive(bits: bigint, ...counts: number[]): number {
  const words = [Number(bits >> 32n), Number(bits & 0xffffffffn), ...counts]
  const hash = (start: number): number =>
    words.reduce((sum, word) => scramble(sum + word + GOLDEN_RATIO), start)
  return (hash(0) >>> 12) * 2 ** 32 + hash(1)
}

const seedOf = ({ environment, settings }: ChanceHost): number => environment.seed ?? settings.seed

function restart(state: ChanceState, seed: number): void {
  Object.assign(state, { seed, weyl: undefined, earlierReaders: 0 })
}

/** Comes before any code of an instance that starts from a saved state. A test gives its `step`. */
export function resumeChance(host: ChanceHost, step?: Pick<Step, 'repeat' | 'attempt'>): void {
  const { environment: state } = host
  const random: RandomExports = host.instance.exports
  const isSeeded = (): boolean => Boolean(random.__vitest_isRandomSeeded?.value)

  if (state.isSeedRead) {
    Object.assign(state, { isSeedRead: false, earlierReaders: (state.earlierReaders ?? 0) + 1 })
    // `Math.random` would take its seed from `seed()`, which has now moved on.
    if (!isSeeded()) random.__vitest_seedRandom?.(bitsOf(seedOf(host)))
  }
  if (!step || step.repeat + step.attempt === 0) return
  // The state of `Math.random` also stands for a seed that the program gave to `Math.seedRandom` itself.
  const origin: bigint = isSeeded() ? random.__vitest_randomState!.value : bitsOf(seedOf(host))
  restart(state, derive(origin, step.repeat, step.attempt))
  if (isSeeded()) random.__vitest_seedRandom!(bitsOf(state.seed!))
}

/** The import `seed`. */
export function readSeed(host: ChanceHost): number {
  const { earlierReaders } = Object.assign(host.environment, { isChanceUsed: true, isSeedRead: true })
  return earlierReaders ? derive(bitsOf(seedOf(host)), earlierReaders) : seedOf(host)
}

/** The import `Math.random`: a Weyl sequence, scrambled by multiplying. */
export function drawRandom(host: ChanceHost): number {
  const { environment: state } = host
  state.isChanceUsed = true
  state.weyl = ((state.weyl ?? seedOf(host) % 2 ** 32) + GOLDEN_RATIO) | 0
  return scramble(state.weyl) / 2 ** 32
}

/** The runner's half of `vi.seedRandom`. */
export function fixSeed(state: ChanceState, seed: number): void {
  restart(state, seed)
  Object.assign(state, { isSeedFixed: true, isChanceUsed: true })
}

/** What to add to the message of a failure, so that it can be repeated. */
export function seedNote(state: ChanceState, settings: ChanceHost['settings']): string {
  if (!state.isChanceUsed) return ''
  const remedy = state.isSeedFixed ? '' : ` Repeat it with --sequence.seed=${settings.seed}.`
  return `\nMath.random was seeded with ${state.seed ?? settings.seed}.${remedy}`
}
