import type { Failure } from '../../protocol.ts'

/** What the runner throws through WASM to end a test. */
export class TestError extends Error {
  diff: Failure['diff']

  constructor(name: string, message: string, diff?: Failure['diff']) {
    super(message)
    this.name = name
    this.diff = diff
  }
}

/** Passes through `toThrow`. */
export class Timeout extends Error {}

/** Passes through `toThrow`, and fails a `fails` test too. */
export class FatalError extends Error {}

/** Ends a test that skips itself. */
export class Skip extends Error {}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))
