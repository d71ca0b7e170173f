// Typings for `compat: 'as-pect'`, referenced as the types "vitest-browser-assemblyscript/as-pect".
import type * as api from './index'

declare global {
  const describe: typeof api.describe
  const test: typeof api.test
  const it: typeof api.test
  const xtest: typeof api.xtest
  const xit: typeof api.xtest
  const todo: typeof api.todo
  const throws: typeof api.throws
  const itThrows: typeof api.throws
  const expect: typeof api.expect
  const expectFn: typeof api.expectFn
  const log: typeof api.log
  const debug: typeof api.debug
  const beforeAll: typeof api.beforeAll
  const afterAll: typeof api.afterAll
  const beforeEach: typeof api.beforeEach
  const afterEach: typeof api.afterEach
}
