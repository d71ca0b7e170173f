import { wasi } from '@bjorn3/browser_wasi_shim'

const SUBSCRIPTION_SIZE = 48
const EVENT_SIZE = 32

export interface Clocks {
  view(): DataView
  /** Milliseconds since 1970, as `vi` has set them. */
  systemTime(): number
  /** Throws when the test's time is up. */
  checkTime(): void
}

/** The library's clocks know nothing of `vi`, and its sleep cannot be ended by a timeout. */
export function createClockImports({ view, systemTime, checkTime }: Clocks): WebAssembly.ModuleImports {
  const nanoseconds = (clock: number): bigint =>
    clock === wasi.CLOCKID_REALTIME
      ? BigInt(Math.trunc(systemTime())) * 1_000_000n
      : BigInt(Math.round(performance.now() * 1e6))

  /** In milliseconds. Every file is in memory, and so is ready at once. */
  function delayOf(at: number): number {
    if (view().getUint8(at + 8) !== wasi.EVENTTYPE_CLOCK) return 0
    const isAbsolute = view().getUint16(at + 40, true) & wasi.SUBCLOCKFLAGS_SUBSCRIPTION_CLOCK_ABSTIME
    const start = isAbsolute ? nanoseconds(view().getUint32(at + 16, true)) : 0n
    return Math.max(0, Number(view().getBigUint64(at + 24, true) - start) / 1e6)
  }

  return {
    clock_time_get(clock: number, _precision: bigint, result: number): number {
      if (clock > wasi.CLOCKID_THREAD_CPUTIME_ID) return wasi.ERRNO_INVAL
      view().setBigUint64(result, nanoseconds(clock), true)
      return wasi.ERRNO_SUCCESS
    },

    poll_oneoff(subscriptions: number, events: number, count: number, result: number): number {
      if (count === 0) return wasi.ERRNO_INVAL
      const addresses = Array.from({ length: count }, (_, index) => subscriptions + index * SUBSCRIPTION_SIZE)
      const delays = addresses.map(delayOf)
      const shortest = delays.reduce((least, delay) => Math.min(least, delay))
      for (const end = performance.now() + shortest; performance.now() < end;) checkTime()

      const due = addresses
        .filter((_, index) => delays[index] === shortest)
        .map(
          (at) => new wasi.Event(view().getBigUint64(at, true), wasi.ERRNO_SUCCESS, view().getUint8(at + 8)),
        )
      due.forEach((event, index) => event.write_bytes(view(), events + index * EVENT_SIZE))
      view().setUint32(result, due.length, true)
      return wasi.ERRNO_SUCCESS
    },
  }
}
