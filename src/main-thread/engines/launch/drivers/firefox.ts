import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { connectBidi } from './bidi.ts'
import { windowAround, type DrivenPage, type Launch } from './driver.ts'
import { FIREFOX_PREFS } from './firefox-prefs.ts'
import { readUntil } from './read-until.ts'

export const FIREFOX_ENVIRONMENT: NodeJS.ProcessEnv = {
  MOZ_CRASHREPORTER_DISABLE: '1',
  // A release build ignores the preference `services.settings.server` without this.
  MOZ_REMOTE_SETTINGS_DEVTOOLS: '1',
}

/** Drives a stock Firefox over WebDriver BiDi. Playwright 1.65 and later cannot open a page in one. */
export async function startFirefox(launch: Launch): Promise<DrivenPage> {
  const { installation, headless, viewport, env, scope } = launch
  const firefox = scope.spawn(installation.executablePath!, firefoxArgs(launch, createProfile(launch)), {
    ...FIREFOX_ENVIRONMENT,
    ...env,
  })
  const address = await readUntil(firefox.stderr!, /WebDriver BiDi listening on (ws:\S+)\s/)
  const send = await connectBidi(`${address}/session`)
  const { capabilities } = await send<{ capabilities: { browserVersion: string } }>('session.new', {
    capabilities: {},
  })
  const { contexts } = await send<{ contexts: Array<{ context: string }> }>('browsingContext.getTree', {})
  const [{ context }] = contexts

  const emulateViewport = (on: boolean): Promise<void> =>
    send('browsingContext.setViewport', {
      context,
      viewport: on ? viewport : null,
      devicePixelRatio: on ? 1 : null,
    })
  if (headless) await emulateViewport(true)

  return {
    version: `Firefox ${capabilities.browserVersion}`,
    open: (url) => send('browsingContext.navigate', { context, url, wait: 'complete' }),
    async screenshot() {
      // In a window, the page follows the window's size at all other times.
      if (!headless) await emulateViewport(true)
      try {
        const { data } = await send<{ data: string }>('browsingContext.captureScreenshot', { context })
        return Buffer.from(data, 'base64')
      } finally {
        if (!headless) await emulateViewport(false)
      }
    },
  }
}

export function createProfile({ options, scope }: Launch): string {
  const profile = join(scope.directory, 'profile')
  const lines = Object.entries({ ...FIREFOX_PREFS, ...options.firefoxUserPrefs }).map(
    ([name, value]) => `user_pref(${JSON.stringify(name)}, ${JSON.stringify(value)});\n`,
  )
  mkdirSync(profile)
  writeFileSync(join(profile, 'user.js'), lines.join(''))
  return profile
}

function firefoxArgs({ options, headless, viewport }: Launch, profile: string): string[] {
  const { args = [] } = options
  const { width, height } = windowAround(viewport)
  return [
    '--no-remote',
    '--profile',
    profile,
    ...(args.some((arg) => arg.includes('-remote-debugging-port')) ? [] : ['--remote-debugging-port=0']),
    ...(headless ? ['--headless'] : ['--width', `${width}`, '--height', `${height}`]),
    // On Windows, firefox.exe starts the real browser and would then exit.
    ...(process.platform === 'win32' ? ['--wait-for-browser'] : []),
    ...args,
    'about:blank',
  ]
}
