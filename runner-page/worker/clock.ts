import type { RunSettings } from '../../protocol.ts'
import { Timeout } from './errors.ts'
import { emit } from './events.ts'

const MAX_FUEL = 10_000
/** An error inside the collector breaks the heap, so a collection has this long to finish once time is up. */
const COLLECTOR_GRACE = 1000

export interface Phase {
  name: 'Test' | 'Hook' | 'Top-level code' | 'Benchmark'
  /** 0 is no limit. */
  timeout: number
}

/** Times the current phase of a test. Running code asks it through `poll` whether time is up. */
export class Clock {
  private phase: Phase | undefined
  private deadline = Infinity
  private lastPoll = 0
  private fuel = 1
  private readonly isOff: boolean
  /** The watchdog in Node already waits until then, so it need not be told of a phase that ends earlier. */
  private trustedUntil: number

  /** A host import can hang unseen, so with the user's imports the watchdog hears of every phase. */
  constructor({ debugging, hookTimeout }: RunSettings, hasUserImports: boolean) {
    this.isOff = debugging
    this.trustedUntil = hasUserImports ? 0 : performance.now() + hookTimeout
  }

  start(phase: Phase): void {
    this.phase = phase
    this.deadline = phase.timeout > 0 && !this.isOff ? performance.now() + phase.timeout : Infinity
    if (this.deadline <= this.trustedUntil) return
    this.trustedUntil = 0
    emit({ event: 'phase', ...phase })
  }

  /** Ends the phase, and throws if it was late: a slow host import is not interrupted. */
  stop(): void {
    if (performance.now() > this.deadline) throw this.expire()
    this.deadline = Infinity
  }

  cancel(): void {
    this.deadline = Infinity
  }

  /** Does work of the runner's that has a time limit of its own, and gives the phase that time back. */
  exclude<T>(name: string, timeout: number, work: () => T): T {
    const start = performance.now()
    this.trustedUntil = 0
    emit({ event: 'phase', name, timeout })
    try {
      return work()
    } finally {
      this.deadline += performance.now() - start
      if (this.phase) emit({ event: 'phase', ...this.phase })
    }
  }

  timeLeft(): number {
    return Math.max(0, this.deadline - performance.now())
  }

  /** Returns how many turns may pass until the next poll, aiming at one a millisecond or less. */
  poll(inCollector: boolean): number {
    const now = performance.now()
    if (now > this.deadline + (inCollector ? COLLECTOR_GRACE : 0)) throw this.expire()
    const elapsed = now - this.lastPoll
    this.lastPoll = now
    return (this.fuel = Math.ceil(Math.min(MAX_FUEL, this.fuel * 2, this.fuel / Math.max(elapsed / 2, 0.5))))
  }

  private expire(): Timeout {
    const { name, timeout } = this.phase!
    this.cancel()
    const remedy =
      name === 'Test'
        ? 'If this is a long-running test, pass TestOptions.timeout(...) or configure it globally with "testTimeout".'
        : name === 'Hook'
          ? 'If this is a long-running hook, pass a timeout value as the last argument or configure it globally with "hookTimeout".'
          : 'If it needs longer, raise "hookTimeout".'
    return new Timeout(`${name} timed out in ${timeout}ms.\n${remedy}`)
  }
}
