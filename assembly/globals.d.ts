// Typings for `globals: true` and in-source tests, referenced as the types "vitest-browser-assemblyscript/globals".
import type * as api from './index'

declare global {
  /** Defined only in the source file whose own tests are running. */
  const VITEST: never

  const describe: typeof api.describe
  const test: typeof api.test
  const it: typeof api.it
  const expect: typeof api.expect
  const vi: typeof api.vi
  const bench: typeof api.bench
  const blackbox: typeof api.blackbox
  const fixture: typeof api.fixture
  const entry: typeof api.entry
  const mapEntry: typeof api.mapEntry
  const readBytes: typeof api.readBytes
  const readText: typeof api.readText
  const currentEngine: typeof api.currentEngine
  const debug: typeof api.debug
  const beforeAll: typeof api.beforeAll
  const afterAll: typeof api.afterAll
  const beforeEach: typeof api.beforeEach
  const afterEach: typeof api.afterEach
  const aroundEach: typeof api.aroundEach
  const pixels: typeof api.pixels
  const canvas: typeof api.canvas
  const markup: typeof api.markup
  const equalTo: typeof api.equalTo
  const having: typeof api.having
  const show: typeof api.show
  const Gen: typeof api.Gen
  const TestOptions: typeof api.TestOptions
  const TestContext: typeof api.TestContext
  const BenchOptions: typeof api.BenchOptions
  const ScreenshotOptions: typeof api.ScreenshotOptions
  const Matcher: typeof api.Matcher

  type Gen = api.Gen
  type TestOptions = api.TestOptions
  type TestContext = api.TestContext
  type BenchOptions = api.BenchOptions
  type ScreenshotOptions = api.ScreenshotOptions
  type Matcher<T> = api.Matcher<T>
}
