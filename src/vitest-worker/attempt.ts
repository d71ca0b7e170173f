import type { Remote } from 'comlink'
import type * as Vitest from 'vitest'
import type { AdapterSettings, SessionApi, Step } from '../../protocol.ts'

/** One attempt at one test. */
export interface Attempt {
  vitest: typeof Vitest
  context: Vitest.TestContext
  step: Step
  file: string
  session: Remote<SessionApi>
  settings: AdapterSettings
}
