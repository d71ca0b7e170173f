import { basename } from 'node:path'
import { isDynamicPattern } from 'tinyglobby'
import type { Plugin, TestProjectInlineConfiguration, TestUserConfig } from 'vitest/config'
import { packagePath } from '../../shared/package.ts'
import { relativePath, slash } from '../../shared/paths.ts'
import type { EngineSpec } from '../options/engine-specs.ts'
import { BENCH_FILES, type ResolvedOptions } from '../options/options.ts'

/** The options that mean the same for AssemblyScript as for JavaScript. */
// prettier-ignore
const INHERITED = [
  'testTimeout', 'hookTimeout', 'retry', 'bail', 'allowOnly', 'passWithNoTests', 'sequence', 'maxWorkers', 'fileParallelism',
  'dir', 'diff', 'snapshotFormat', 'attachmentsDir', 'includeTaskLocation', 'disableConsoleIntercept', 'slowTestThreshold',
]

export const projectName = (parent: string | undefined, { name }: EngineSpec): string =>
  parent ? `${parent} (as:${name})` : `as:${name}`

export function nameOf({ name }: TestUserConfig): string | undefined {
  return typeof name === 'object' ? name.label : name
}

/** Vitest takes only such a file as a project. */
const PROJECT_FILE = /^vite(st)?(\.[\w-]+)?\.config\./

/** A root config as the one entry of its own `test.projects`, if it can be written so that Vitest sees no glob in it. */
export function asProjectEntry(configFile: string | false | undefined, root: string): string[] | undefined {
  if (!configFile || !PROJECT_FILE.test(basename(configFile))) return undefined
  const entry = [slash(configFile), relativePath(root, configFile)].find((path) => !isDynamicPattern(path))
  return entry ? [entry] : undefined
}

export function engineProject(
  name: string,
  spec: EngineSpec,
  parent: TestUserConfig,
  options: ResolvedOptions,
  plugin: Plugin,
): TestProjectInlineConfiguration {
  const inherited = Object.entries(parent).filter(
    ([key, value]) => INHERITED.includes(key) && value !== undefined,
  )
  return {
    // Vitest 5 would otherwise pass on the parent's browser mode.
    extends: false as never,
    plugins: [plugin],
    test: {
      ...Object.fromEntries(inherited),
      ...(spec.testTimeout !== undefined && { testTimeout: spec.testTimeout }),
      ...(parent.sequence && { sequence: { ...parent.sequence } }),
      // as-pect lets a suite be empty.
      ...(options.compat && { passWithNoTests: true }),
      name,
      include: options.include,
      exclude: options.exclude,
      benchmark: { include: BENCH_FILES, exclude: options.exclude },
      pool: 'threads',
      // Nothing of the user's runs in Vitest's worker, so there is nothing to isolate.
      isolate: false,
      snapshotEnvironment: packagePath('dist/src/vitest-worker/snapshot-environment.js'),
      server: { deps: { external: [/\/dist\/src\/vitest-worker\//] } },
    },
  }
}
