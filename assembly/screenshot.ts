// The runner reads these classes' fields by name.

export class Pixels<T> {
  constructor(
    private rgba: T,
    private width: i32,
    private height: i32,
  ) {}
}

export class Canvas {}

export class Markup {
  constructor(private html: string) {}
}

/** An image of four bytes a pixel, in any array of numbers, an `ArrayBuffer`, or at a `usize` address. */
export function pixels<T>(rgba: T, width: i32, height: i32): Pixels<T> {
  return new Pixels<T>(rgba, width, height)
}

/** What the test has drawn on the canvas that its `imports` were given. */
export function canvas(): Canvas {
  return new Canvas()
}

/** HTML or SVG, as the browser renders it. */
export function markup(html: string): Markup {
  return new Markup(html)
}

/** Chainable tolerances: `ScreenshotOptions.threshold(0.2).allowedMismatchedPixels(10)`. */
export class ScreenshotOptions {
  // -1 is "not set".
  private _threshold: f64 = -1
  private _allowedMismatchedPixels: i32 = -1
  private _allowedMismatchedPixelRatio: f64 = -1

  static threshold(threshold: f64): ScreenshotOptions {
    return new ScreenshotOptions().threshold(threshold)
  }

  static allowedMismatchedPixels(count: i32): ScreenshotOptions {
    return new ScreenshotOptions().allowedMismatchedPixels(count)
  }

  static allowedMismatchedPixelRatio(ratio: f64): ScreenshotOptions {
    return new ScreenshotOptions().allowedMismatchedPixelRatio(ratio)
  }

  /** How far two colours may be apart and still match, from 0 to 1. Default: 0.1. */
  threshold(threshold: f64): ScreenshotOptions {
    this._threshold = threshold
    return this
  }

  /** How many pixels may differ. Default: none. */
  allowedMismatchedPixels(count: i32): ScreenshotOptions {
    this._allowedMismatchedPixels = count
    return this
  }

  /** What share of the pixels may differ, from 0 to 1. With a count as well, the stricter applies. */
  allowedMismatchedPixelRatio(ratio: f64): ScreenshotOptions {
    this._allowedMismatchedPixelRatio = ratio
    return this
  }
}
