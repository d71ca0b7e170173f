// @ts-nocheck: what T offers is known only when asc compiles a call
import { Box, give } from '../internal/give'
import * as host from './vitest'

function lowest<T>(): T {
  return <T>(isSigned<T>() ? (<i64>-1) << (<i64>sizeof<T>() * 8 - 1) : 0)
}

function highest<T>(): T {
  return <T>~(<i64>lowest<T>())
}

function read<T>(slot: usize): T {
  if (isReference<T>()) return changetype<T>(load<usize>(slot))
  else return load<T>(slot)
}

/** Draws the values of one case of a property. A generator of your own is a function that takes a `Gen`. */
export class Gen {
  private isReported: bool = host.isReported()

  /** An integer of any width, bounds included. */
  int<T = i32>(min: T = lowest<T>(), max: T = highest<T>()): T {
    if (!isInteger<T>()) ERROR('g.int draws integers. For a float, use g.float.')
    return this.note<T>(<T>host.drawInt(<i64>min, <i64>max, isSigned<T>()))
  }

  /** A float, bounds included. With no bounds it may be NaN or infinite. */
  float<T = f64>(min: f64 = NaN, max: f64 = NaN): T {
    if (!isFloat<T>()) ERROR('g.float draws an f32 or an f64. For an integer, use g.int.')
    const bits = host.drawFloat(<f64>(<T>min), <f64>(<T>max), <i32>sizeof<T>() * 8)
    if (sizeof<T>() == 4) return this.note<T>(<T>reinterpret<f32>(<u32>bits))
    else return this.note<T>(<T>reinterpret<f64>(bits))
  }

  bool(): bool {
    return this.note<bool>(host.drawIndex(2) != 0)
  }

  /** At most `maxLength` UTF-16 code units, among which may be lone surrogates. */
  string(maxLength: i32 = 256): string {
    return this.units<string>(maxLength)
  }

  bytes(maxLength: i32 = 256): Uint8Array {
    return this.units<Uint8Array>(maxLength)
  }

  /** An array whose items `item` draws. */
  array<T>(item: (g: Gen) => T, maxLength: i32 = 100): T[] {
    const items = new Array<T>()
    for (let left = host.openList(maxLength); left > 0; left--) {
      host.nextItem()
      items.push(item(this))
    }
    host.closeList()
    return this.note<T[]>(items)
  }

  /** One of the choices. It shrinks towards the first. */
  pick<T>(choices: T[]): T {
    return this.note<T>(choices[host.drawIndex(choices.length)])
  }

  /** Any value of a number, string, array, map, set or class. Fields are drawn one by one, and no constructor runs. */
  any<T>(): T {
    const slot = memory.data(16, 16)
    host.drawAny(idof<Box<T>>(), slot)
    return this.note<T>(read<T>(slot))
  }

  /** Drops the case unless the condition holds. */
  assume(condition: bool): void {
    if (!condition) host.dropCase()
  }

  private units<T>(maxLength: i32): T {
    const slot = memory.data(16, 16)
    host.drawUnits(idof<Box<T>>(), slot, maxLength)
    return this.note<T>(read<T>(slot))
  }

  private note<T>(value: T): T {
    if (this.isReported) {
      give<T>(value)
      host.drew()
    }
    return value
  }
}
