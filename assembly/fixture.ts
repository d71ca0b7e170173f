import { Box, retain } from './internal/give'
import * as host from './internal/vitest'

export class Fixture<T> {
  private made: Box<T> | null = null

  constructor(
    private setup: () => T,
    private teardown: ((value: T) => void) | null,
  ) {}

  /** Made on first use in a test or hook. */
  get value(): T {
    const made = this.made
    if (made) return made.value

    const value = this.setup()
    this.made = new Box<T>(value)
    const tearDown = (target: usize, _attempt: i32): void => {
      const self = changetype<Fixture<T>>(target)
      const teardown = self.teardown
      if (teardown) teardown(self.value)
    }
    host.defer('fixture', tearDown.index, retain(changetype<usize>(this)))
    return value
  }
}

/** A value that is made when a test first uses it. Fixtures are torn down in reverse order. */
export function fixture<T>(setup: () => T, teardown: ((value: T) => void) | null = null): Fixture<T> {
  return new Fixture<T>(setup, teardown)
}
