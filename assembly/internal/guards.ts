// The passes of `native/binary/` insert calls of these functions, which keep a test in time and its heap sound.
import * as host from './vitest'

/** What the collector's visitors may need of the shadow stack. Only the incremental runtime has one. */
const SHADOW_STACK_FOR_COLLECTOR: usize = 256
const WAIT_TIMED_OUT = 2

/** The collections under way. One that an error ended is never counted down. */
let collections = 0
let wasPollPutOff = false
let isWaitCutShort = false

export function __vitest_collections(): i32 {
  return collections
}

export function __vitest_poll(): i32 {
  if (collections) wasPollPutOff = true
  return host.poll(collections > 0)
}

export function __vitest_enterCollector(): void {
  const needed = min(SHADOW_STACK_FOR_COLLECTOR, (__heap_base - __data_end) >> 4)
  if (__stack_pointer < __data_end + needed) host.stackOverflow()
  collections++
}

export function __vitest_leaveCollector(): void {
  if (--collections || !wasPollPutOff) return
  wasPollPutOff = false
  host.poll(false)
}

/** Takes the result of the `memory.grow` that leads to an `unreachable`. */
export function __vitest_checkGrowth(result: i32): void {
  if (result < 0) host.outOfMemory()
}

/** Returns the timeout for an `atomic.wait`, in nanoseconds. A negative one never ends. */
export function __vitest_beforeWait(timeout: i64): i64 {
  if (ASC_FEATURE_THREADS) {
    const left = host.timeLeft() * 1e6
    isWaitCutShort = left < (timeout < 0 ? Infinity : f64(timeout))
    if (isWaitCutShort) return i64(left)
  }
  return timeout
}

export function __vitest_afterWait(result: i32): i32 {
  // A wait that was cut short must not return. The clock may lag a little, so this polls until it throws.
  do __vitest_poll()
  while (isWaitCutShort && result == WAIT_TIMED_OUT)
  return result
}
