import { give } from './internal/give'
import * as host from './internal/vitest'

/** Chainable options for a benchmark: `BenchOptions.time(1000).warmupTime(200)`. */
export class BenchOptions {
  // The runner reads these by name.
  private _time: i32 = 500
  private _warmupTime: i32 = 100

  static time(milliseconds: i32): BenchOptions {
    return new BenchOptions().time(milliseconds)
  }

  static warmupTime(milliseconds: i32): BenchOptions {
    return new BenchOptions().warmupTime(milliseconds)
  }

  /** How long to measure. Default: 500. */
  time(milliseconds: i32): BenchOptions {
    this._time = milliseconds
    return this
  }

  /** How long to run before measuring. Default: 100. */
  warmupTime(milliseconds: i32): BenchOptions {
    this._warmupTime = milliseconds
    return this
  }
}

/** Declares a benchmark, in a `*.as.bench.ts` file, for `vitest bench`. */
export function bench(name: string, callback: () => void, options: BenchOptions | null = null): void {
  // Repeats inside WASM, so that calling from JavaScript is not what gets measured.
  const repeat = (target: usize, times: i32): void => {
    const measured = changetype<() => void>(target)
    for (let turn = 0; turn < times; turn++) measured()
  }
  give(options ? options : new BenchOptions())
  host.register('bench', 'run', name, -1, repeat.index, changetype<usize>(callback))
}

/** Returns `value`, in a way that optimisers can neither predict nor leave out. */
export function blackbox<T>(value: T): T {
  // The second address is the first, but is read from memory, so no optimiser can know that.
  const slot = memory.data(32, 16)
  const same = slot + load<usize>(slot, 16)
  if (isReference<T>()) {
    store<usize>(slot, changetype<usize>(value))
    return changetype<T>(load<usize>(same))
  }
  store<T>(slot, value)
  return load<T>(same)
}
