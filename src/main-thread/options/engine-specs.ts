import type { BrowserName } from '../engines/browser.ts'
import type { EngineSetting } from '../engines/engine.ts'
import type { EngineOptions, Options } from './options.ts'
import { optionError } from './validate.ts'

const DEFAULT_VIEWPORT = { width: 1280, height: 720 }
const BROWSERS: Record<string, BrowserName> = {
  chromium: 'chromium',
  chrome: 'chromium',
  firefox: 'firefox',
  webkit: 'webkit',
}

/** One entry of `engines`, with its defaults. */
export interface EngineSpec
  extends EngineSetting, Pick<EngineOptions, 'testTimeout' | 'target' | 'compilerFlags'> {
  /** What follows `as:` in the project's name. */
  name: string
  /** Why this engine was chosen, if the user may not expect it. */
  notice?: string
}

interface Provider {
  options?: { launchOptions?: Record<string, unknown>; connectOptions?: EngineOptions['connect'] }
}

/** `test.browser`, or one of its instances. */
export interface BrowserConfig {
  headless?: boolean
  viewport?: EngineSpec['viewport']
  provider?: Provider | string
  instances?: (BrowserConfig & { browser: string; name?: string })[]
  // Vitest 3 keeps Playwright's options in the instance.
  launch?: Record<string, unknown>
  connect?: { wsEndpoint: string; options?: object }
}

function fromInstance(
  instance: NonNullable<BrowserConfig['instances']>[number],
  browser: BrowserConfig,
): EngineOptions {
  const engine = BROWSERS[instance.browser]
  if (!engine)
    throw optionError(
      `cannot run in "${instance.browser}" of test.browser.instances. Choose engines with options.engines.`,
    )
  const { options } = (instance.provider ?? browser.provider ?? {}) as Provider
  const connect = instance.connect && { wsEndpoint: instance.connect.wsEndpoint, ...instance.connect.options }
  return {
    engine,
    name: instance.name,
    launchOptions: instance.launch ?? options?.launchOptions,
    connect: connect ?? options?.connectOptions,
  }
}

function toSpec({ connect, ...options }: EngineOptions, browser: BrowserConfig): EngineSpec {
  return {
    ...options,
    name: options.name ?? options.engine,
    connect: typeof connect === 'string' ? { wsEndpoint: connect } : connect,
    headless: (options.launchOptions?.headless as boolean | undefined) ?? browser.headless ?? true,
    viewport: { ...DEFAULT_VIEWPORT, ...browser.viewport },
  }
}

export async function resolveEngines(
  options: Options,
  browser: BrowserConfig,
  root: string,
): Promise<EngineSpec[]> {
  if (options.engines)
    return options.engines.map((each) => toSpec(typeof each === 'string' ? { engine: each } : each, browser))
  if (browser.instances?.length)
    return browser.instances.map((each) => toSpec(fromInstance(each, browser), { ...browser, ...each }))
  const { findBrowser } = await import('../engines/launch/index.ts')
  for (const engine of new Set(Object.values(BROWSERS))) {
    if (await findBrowser({ engine }, root)) return [toSpec({ engine }, browser)]
  }
  const notice =
    'No browser was found, so AssemblyScript tests run in Node. To get one: npx playwright install chromium'
  return [{ ...toSpec({ engine: 'node' }, browser), notice }]
}
