// Runs in Vitest's worker, as the body of every AssemblyScript test file.
import type * as Vitest from 'vitest'
import { PACKAGE_NAME } from '../shared/package.ts'
import { toError } from './errors.ts'
import { type Address, connect } from './link.ts'
import { print } from './schedule.ts'
import { SuiteAdapter } from './suite.ts'

/** Declares a file's tests to Vitest, which then runs them as it runs any others. */
export async function registerFile(vitest: typeof Vitest, file: string): Promise<void> {
  const link = await connect(vitest.inject(PACKAGE_NAME as never) as Address, file)
  const opened = await link.session.open()
  opened.logs.forEach(print)
  if (opened.failures.length > 0) throw toError(opened.failures[0])

  const before41 = 'vitest/suite'
  const { getCurrentSuite } = vitest.TestRunner ?? (await import(before41))
  new SuiteAdapter(vitest, getCurrentSuite, link, file, opened).declare(opened.root)
}
