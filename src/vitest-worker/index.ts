// Runs in Vitest's worker, as the body of every AssemblyScript test file.
import type * as Vitest from 'vitest'
import { PACKAGE_NAME } from '../shared/package.ts'
import { loadDeclarations } from '../vitest-internals/worker/tasks.ts'
import { toError } from './errors.ts'
import { type Address, connect } from './link.ts'
import { print } from './schedule.ts'
import { SuiteAdapter } from './suite.ts'

/** A source may name `VITEST` for another purpose, so this is no failure. It is shown, as a guard may be wrong. */
const NO_TESTS = 'names VITEST but declares no tests (VITEST is defined only in the file whose own tests run)'

/** Declares a file's tests to Vitest, which then runs them as it runs any others. */
export async function registerFile(vitest: typeof Vitest, file: string): Promise<void> {
  const link = await connect(vitest.inject(PACKAGE_NAME as never) as Address, file)
  const opened = await link.session.open()
  opened.logs.forEach(print)
  if (opened.failures.length > 0) throw toError(opened.failures[0])

  if (opened.isSource && opened.root.children.length === 0) return void vitest.test.skip(NO_TESTS)
  new SuiteAdapter(vitest, await loadDeclarations(vitest), link, file, opened).declare(opened.root)
}
