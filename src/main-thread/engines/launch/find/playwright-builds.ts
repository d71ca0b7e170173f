import { existsSync, readFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { join, posix, win32 } from 'node:path'
import { findPackage } from './playwright-package.ts'

interface Build {
  name: string
  revision: string
  /** Older revisions, for systems that the newest no longer supports. */
  revisionOverrides?: Record<string, string>
}

/**
 * The folder that holds a finished download of the build `name`, for the Playwright in `playwrightFolder`.
 * Playwright could tell us, but it is slow to load and does not reveal where its headless shell is.
 */
export function findPlaywrightBuild(name: string, playwrightFolder: string): string | undefined {
  const core = findPackage('playwright-core', join(playwrightFolder, 'package.json'))
  const manifest = core && join(core, 'browsers.json')
  if (!manifest || !existsSync(manifest)) return undefined
  const { browsers }: { browsers: Build[] } = JSON.parse(readFileSync(manifest, 'utf8'))
  const listed = (wanted: string): Build | undefined => browsers.find((each) => each.name === wanted)
  // Playwright 1.50 does not list its headless shell, which has the revision of the full browser.
  const build = listed(name) ?? listed(name.replace('-headless-shell', ''))
  if (!build) return undefined

  const downloads = downloadsFolder(process.platform, process.env, homedir(), core)
  const overrides = Object.entries(build.revisionOverrides ?? {})
  return [
    [name, build.revision],
    ...overrides.map(([host, revision]) => [`${name}_${host}_special`, revision]),
  ]
    .map(([prefix, revision]) => `${prefix.replaceAll('-', '_')}-${revision}`)
    .map((folder) => join(downloads, folder))
    .find((folder) => existsSync(join(folder, 'INSTALLATION_COMPLETE')))
}

export function downloadsFolder(
  platform: NodeJS.Platform,
  env: NodeJS.ProcessEnv,
  home: string,
  coreFolder: string,
): string {
  const path = platform === 'win32' ? win32 : posix
  const chosen = env.PLAYWRIGHT_BROWSERS_PATH ?? env.npm_config_playwright_browsers_path
  if (chosen === '0') return path.join(coreFolder, '.local-browsers')
  if (chosen) return path.resolve(env.INIT_CWD ?? '', chosen)
  if (platform === 'darwin') return path.join(home, 'Library/Caches/ms-playwright')
  if (platform === 'win32')
    return path.join(env.LOCALAPPDATA || path.join(home, 'AppData/Local'), 'ms-playwright')
  return path.join(env.XDG_CACHE_HOME || path.join(home, '.cache'), 'ms-playwright')
}
