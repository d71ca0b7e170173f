import { type TestProjectInlineConfiguration, type TestUserConfig, configDefaults } from 'vitest/config'
import type { TestProject } from 'vitest/node'
import { PACKAGE_NAME } from '../../shared/package.ts'
import { relativePath } from '../../shared/paths.ts'
import { BENCH_FILES, type ResolvedOptions } from './options.ts'

// Vitest's default patterns match AssemblyScript's test files too, which JavaScript projects cannot run.

const positive = (globs: string[]): string[] => globs.filter((glob) => !glob.startsWith('!'))

/** From a project's configuration, and from the projects that are written inside it. */
export function hideFromProject(test: TestUserConfig, options: ResolvedOptions): void {
  test.exclude = [...(test.exclude ?? configDefaults.exclude), ...positive(options.include)]
  test.benchmark = {
    ...test.benchmark,
    exclude: [...(test.benchmark?.exclude ?? configDefaults.exclude), ...BENCH_FILES],
  }
  for (const inner of test.projects ?? []) {
    if (typeof inner !== 'object' || inner instanceof Promise || inner.extends) continue
    hideFromProject(((inner as TestProjectInlineConfiguration).test ??= {}) as TestUserConfig, options)
  }
}

/** From a project that Vitest 5 derived from the root's options as they were before any plugin saw them. */
export function hideFromResolved({ config }: TestProject, options: ResolvedOptions): void {
  config.exclude = [...new Set([...config.exclude, ...positive(options.include), ...BENCH_FILES])]
}

/** From the projects that have config files of their own. */
export function hideFromProjects({ vitest, config: own }: TestProject, options: ResolvedOptions): void {
  for (const { config, vite } of vitest.projects) {
    if (vite.config.plugins.some(({ name }) => name.startsWith(PACKAGE_NAME))) continue
    const prefix = relativePath(config.dir || config.root, own.dir || own.root)
    const rebase = (glob: string): string =>
      !prefix || (prefix.startsWith('..') && glob.startsWith('**/')) ? glob : `${prefix}/${glob}`
    config.exclude = [...config.exclude, ...positive(options.include).map(rebase)]
  }
}
