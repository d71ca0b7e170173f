class MetaLink {
  previous: MetaLink | null = null
}

class MetaEntry<T> extends MetaLink {
  constructor(
    public key: string,
    public value: T,
  ) {
    super()
  }
}

/** Chainable options for a test or suite: `TestOptions.timeout(500).retry(2)`. */
export class TestOptions {
  // The runner reads these by name. -1 is "not set".
  private _timeout: i32 = -1
  private _retry: i32 = -1
  private _repeats: i32 = -1
  private _skip: i32 = -1
  private _only: i32 = -1
  private _fails: i32 = -1
  private _runs: i32 = -1
  private _meta: MetaLink | null = null

  static timeout(milliseconds: i32): TestOptions {
    return new TestOptions().timeout(milliseconds)
  }

  static retry(count: i32): TestOptions {
    return new TestOptions().retry(count)
  }

  static repeats(count: i32): TestOptions {
    return new TestOptions().repeats(count)
  }

  static skip(skip: bool = true): TestOptions {
    return new TestOptions().skip(skip)
  }

  static only(only: bool = true): TestOptions {
    return new TestOptions().only(only)
  }

  static fails(fails: bool = true): TestOptions {
    return new TestOptions().fails(fails)
  }

  static runs(count: i32): TestOptions {
    return new TestOptions().runs(count)
  }

  static meta<T>(key: string, value: T): TestOptions {
    return new TestOptions().meta<T>(key, value)
  }

  /** Ends and fails the test after this long. 0 is no limit. Default: Vitest's `testTimeout`. */
  timeout(milliseconds: i32): TestOptions {
    this._timeout = milliseconds
    return this
  }

  /** How often a failing test is tried again. Default: Vitest's `retry`. */
  retry(count: i32): TestOptions {
    this._retry = count
    return this
  }

  /** How often the test runs again, whatever its result. Default: 0. */
  repeats(count: i32): TestOptions {
    this._repeats = count
    return this
  }

  skip(skip: bool = true): TestOptions {
    this._skip = i32(skip)
    return this
  }

  only(only: bool = true): TestOptions {
    this._only = i32(only)
    return this
  }

  /** Passes only if the test fails. */
  fails(fails: bool = true): TestOptions {
    this._fails = i32(fails)
    return this
  }

  /** How many cases a property must pass. Default: 1,000. */
  runs(count: i32): TestOptions {
    this._runs = max(count, 0)
    return this
  }

  /** A value for reporters, which they find in `meta()`. An inner value wins over a suite's. */
  meta<T>(key: string, value: T): TestOptions {
    const added = new MetaEntry<T>(key, value)
    added.previous = this._meta
    this._meta = added
    return this
  }
}

/** Options with nothing set. */
// @ts-ignore: decorator
@lazy export const DEFAULT_TEST_OPTIONS: TestOptions = new TestOptions()
