import { FatalError } from '../../errors.ts'

/** The objects that are pinned in a memory, by address. The token tells one object from a later one at its address. */
export type Pins = Map<number, object>

export interface GlueInstance {
  readonly heap: { readonly memory: WebAssembly.Memory }
  readonly exports: {
    __vitest_new(size: number, id: number): number
    __vitest_pin(address: number): number
    __vitest_unpin(address: number): void
  }
}

const tokens = new WeakMap<object, object | undefined>()

/**
 * What asc's glue needs to hand JavaScript a reference to an object. Each instance has its own glue, but a
 * module can keep a reference from top-level code or `beforeAll`, whose pin came along in the memory.
 */
export function createPinning(
  instance: GlueInstance,
  pins: Pins,
): { __pin(address: number): number; __unpin(address: number): void; Internref: unknown } {
  class Internref extends Number {
    constructor(address: number) {
      super(address)
      tokens.set(this, pins.get(address >>> 0))
    }

    static override [Symbol.hasInstance](value: object): boolean {
      if (!tokens.has(value)) return false
      if (tokens.get(value) === pins.get(Number(value))) return true
      throw new FatalError(
        'JavaScript returned an object that it was given in another test, and that does not exist in this one. ' +
          'Give it the object in this test, in beforeAll or at the top level.',
      )
    }
  }

  return {
    Internref,
    __pin(address) {
      if (pins.has(address >>> 0)) return address
      pins.set(address >>> 0, {})
      return instance.exports.__vitest_pin(address)
    },
    __unpin(address) {
      pins.delete(address >>> 0)
      instance.exports.__vitest_unpin(address)
    },
  }
}
