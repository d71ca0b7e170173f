import type { AliasOptions } from 'vite'
import type { ViteUserConfig } from 'vitest/config'
import { relativeGlobs } from '../../shared/globs.ts'
import type { EngineName } from '../engines/engine.ts'

export interface EngineOptions {
  engine: EngineName
  /** Names the project `as:<name>`. Default: the engine's name. */
  name?: string
  /** The browser to start. Default: Playwright's build, else the system's. */
  executablePath?: string
  /** Playwright's launch options. */
  launchOptions?: Record<string, unknown>
  /** A Playwright server to run in: its address, or that with Playwright's connect options. */
  connect?: string | ({ wsEndpoint: string } & Record<string, unknown>)
  /** Default: Vitest's `testTimeout`. */
  testTimeout?: number
  /** The asconfig's target for this engine's build. Default: the plugin's. */
  target?: string
  /** More flags for this engine's build. They go after the plugin's. */
  compilerFlags?: string[]
}

export interface BindingOptions {
  /** The AssemblyScript file that `asc` is run on. */
  entry: string
  /** The asconfig's target. Default: the one whose `outFile` is the `.wasm` beside the generated file. */
  target?: string
  /** More flags for `asc`. The plugin's own do not apply. */
  compilerFlags?: string[]
}

export interface Options {
  /** Default: the project's `test.browser.instances`; else the first browser found; else `node`. */
  engines?: (EngineName | EngineOptions)[]
  /** The AssemblyScript test files. Default: every `*.as.test.ts` and `*.as.spec.ts`. */
  include?: string[]
  /** Default: Vitest's default. */
  exclude?: string[]
  /** AssemblyScript sources, for coverage and in-source tests. Default: every `.ts` file under `assembly/`. */
  sources?: string[]
  /** `false` ignores the file. Default: `asconfig.json` if present. */
  asconfig?: string | false
  /** The asconfig's target. Default: `test` if present. */
  target?: string
  /** More flags for `asc`, such as `['--enable', 'simd']`. */
  compilerFlags?: string[]
  /** The path of a module whose default export makes the host imports of each instance. */
  imports?: string
  /** Generated files that JavaScript tests import, each with the entry of which they get a fresh build. */
  bindings?: Record<string, string | BindingOptions>
  /** The data files that tests may read. Default: every file in a folder named `fixtures` or `__fixtures__`. */
  files?: string[]
  /** The arguments and environment under WASI, or `false` for no WASI. Default: on when a module imports it. */
  wasi?: { args?: string[]; env?: Record<string, string> } | false
  /** In pages of 64 KiB. Default: what the module needs. */
  memory?: { initial?: number; maximum?: number }
  /** The test API without an import. Default: `false`. */
  globals?: boolean
  /** Globals with that framework's names and meanings. */
  compat?: 'as-pect'
  /** Reuse compiled binaries. Default: `true`. */
  cache?: boolean
  /** Replay passing files whose inputs did not change. Default: `false`. */
  resultCache?: boolean
}

type Defaulted = 'include' | 'exclude' | 'sources' | 'files' | 'compilerFlags' | 'memory' | 'cache'

/** With defaults, and with what the project around the plugin says. */
export interface ResolvedOptions extends Omit<Options, Defaulted>, Required<Pick<Options, Defaulted>> {
  alias?: AliasOptions
  seed?: number
  requireAssertions: boolean
}

export const BENCH_FILES = ['**/*.as.bench.ts']

export function withDefaults(options: Options, defaultExclude: string[]): ResolvedOptions {
  return {
    ...options,
    include: options.include ?? ['**/*.as.{test,spec}.ts'],
    exclude: options.exclude ?? defaultExclude,
    sources: options.sources ?? ['assembly/**/*.ts'],
    files: options.files ?? ['**/{fixtures,__fixtures__}/**'],
    compilerFlags: options.compilerFlags ?? [],
    memory: options.memory ?? {},
    cache: options.cache ?? true,
    requireAssertions: false,
  }
}

/** Takes in what the config around the plugin says. */
export function adoptConfig(options: ResolvedOptions, { resolve, test }: ViteUserConfig, root: string): void {
  options.alias = resolve?.alias
  options.seed = test?.sequence?.seed
  options.requireAssertions = test?.expect?.requireAssertions ?? false
  for (const name of ['include', 'exclude', 'sources', 'files'] as const)
    options[name] = relativeGlobs(root, options[name])
}
