import * as host from './vitest'

/** Its class id tells the runner the exact type `T`. */
export class Box<T> {
  constructor(public value: T) {}
}

/** What an omitted generic argument is. */
export class Omitted {}

/** The type that a bare `null` gets in place of `usize`, which would equal 0. */
export class Null {}

/** Hands a value to the runner, which reads it straight from memory. */
export function give<T>(value: T): void {
  const slot = memory.data(16, 16)
  if (isReference<T>()) store<usize>(slot, changetype<usize>(value))
  else store<T>(slot, value)
  host.give(idof<Box<T>>(), slot)
}

class Retained {
  constructor(
    public value: Object,
    public next: Retained | null,
  ) {}
}

let retained: Retained | null = null

/** Keeps an object alive that only the runner refers to. */
export function retain(address: usize): usize {
  retained = new Retained(changetype<Object>(address), retained)
  return address
}
