/** Time for a late test to notice its own timeout, and for a busy machine to pass the news on. */
const GRACE = 3000

/** Notices, from outside the engine, a worker that cannot end its own test: one stuck in a host import, say. */
export class Watchdog {
  private timer: NodeJS.Timeout | undefined
  private readonly bite: (reason: string) => void

  constructor(bite: (reason: string) => void) {
    this.bite = bite
  }

  /** A timeout of 0 is no limit. */
  watch(name: string, timeout: number): void {
    this.rest()
    if (timeout <= 0) return
    const reason = `${name} timed out in ${timeout}ms, and its worker had to be ended: it hangs in a host import, or the engine froze`
    const timer = setTimeout(
      // If this thread was the slow one, the worker's answer is waiting to be read.
      () => setImmediate(() => this.timer === timer && this.bite(reason)),
      Math.min(timeout + GRACE, 2 ** 31 - 1),
    )
    this.timer = timer
  }

  rest(): void {
    clearTimeout(this.timer)
    this.timer = undefined
  }
}
