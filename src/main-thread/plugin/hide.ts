// Vitest's default patterns match AssemblyScript's test files too, which JavaScript projects cannot run.
import { type TestProjectInlineConfiguration, type TestUserConfig, configDefaults } from 'vitest/config'
import { createMatcher, positiveGlobs } from '../../shared/globs.ts'
import { relativePath } from '../../shared/paths.ts'
import { hideFiles } from '../../vitest-internals/main-thread/hide-files.ts'
import { BENCH_FILES } from '../options/options.ts'
import { ENGINE_PLUGIN } from './engine-plugin.ts'

/**
 * From a config, and from the projects inside it whose patterns start at the same folder.
 * Vitest's browser mode scans what these patterns find before any project exists.
 */
export function hideFromConfig(test: TestUserConfig, include: string[]): void {
  test.exclude = [...(test.exclude ?? configDefaults.exclude), ...positiveGlobs(include)]
  test.benchmark = {
    ...test.benchmark,
    exclude: [...(test.benchmark?.exclude ?? configDefaults.exclude), ...BENCH_FILES],
  }
  for (const each of test.projects ?? []) {
    if (typeof each !== 'object' || each instanceof Promise) continue
    const inner = each as TestProjectInlineConfiguration
    const innerTest = (inner.test ??= {}) as TestUserConfig
    if (!inner.extends && !inner.root && !innerTest.root && innerTest.dir === test.dir)
      hideFromConfig(innerTest, include)
  }
}

/** From every JavaScript project of the run, wherever its root is. `include` starts at `folder`. */
export function hideFromProjects(folder: string, include: string[]): Promise<void> {
  const isOurs = createMatcher([...positiveGlobs(include), ...BENCH_FILES])
  return hideFiles(
    ({ vite }, file) =>
      isOurs(relativePath(folder, file)) && !vite.config.plugins.some(({ name }) => name === ENGINE_PLUGIN),
  )
}
