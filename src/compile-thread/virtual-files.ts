import { readFileSync } from 'node:fs'
import { LIBRARY } from '../../native/asc/index.ts'
import type { BuildRequest } from '../../protocol.ts'
import { PACKAGE_NAME, packagePath } from '../shared/package.ts'
import { attempt } from '../shared/inputs.ts'

export const RUNNER_ENTRY = `${LIBRARY}internal/entry.ts`
/** asc makes the exports of a `--lib` file global. */
export const GLOBALS_FILE = '__vitest_globals.ts'
export const NO_ASCONFIG = '__vitest_no_asconfig.json'

const API = `${PACKAGE_NAME}/assembly`
const GLOBALS: Record<BuildRequest['globals'], string> = {
  none: '',
  vitest: `export {
    describe, test, it, expect, vi, bench, blackbox, fixture, entry, mapEntry, currentEngine, debug,
    beforeAll, afterAll, beforeEach, afterEach, aroundEach, pixels, canvas, markup, equalTo, having, show,
    readBytes, readText, Gen, TestOptions, TestContext, BenchOptions, ScreenshotOptions, Matcher
  } from '${API}'`,
  'as-pect': `export {
    describe, test, test as it, xtest, xtest as xit, todo, throws, throws as itThrows, expect, expectFn,
    log, debug, beforeAll, afterAll, beforeEach, afterEach
  } from '${API}/as-pect'`,
}

const libraryFiles = new Map<string, string | null>()

/**
 * The files that come from this package, wherever asc looks for them: its text, null for one that
 * does not exist, or undefined for a path that is none of ours.
 */
export function readVirtualFile(path: string, globals: BuildRequest['globals']): string | null | undefined {
  if (path.endsWith(GLOBALS_FILE)) return GLOBALS[globals]
  if (path.endsWith(NO_ASCONFIG)) return '{}'

  const [, name, inside] =
    /(?:^~lib|node_modules)\/(vitest-(?:browser|pool)-assemblyscript)\/(assembly\b.*)$/.exec(path) ?? []
  if (!name) return undefined
  // Suites written for that package run on this library.
  if (name !== PACKAGE_NAME) return inside === 'assembly/index.ts' ? `export * from '${API}'` : null
  if (!libraryFiles.has(inside))
    libraryFiles.set(
      inside,
      attempt(() => readFileSync(packagePath(inside), 'utf8')),
    )
  return libraryFiles.get(inside)
}
