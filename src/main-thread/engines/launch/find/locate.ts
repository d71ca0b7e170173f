import { accessSync, constants, existsSync, realpathSync, statSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import type { BrowserName, BrowserRequest } from '../../browser.ts'
import { hasDisplay } from '../environment.ts'
import { optionsOf } from '../options.ts'
import { installAdvice, MissingError } from './missing.ts'
import { findPlaywrightBuild } from './playwright-builds.ts'
import { findPlaywright } from './playwright-package.ts'
import { isStubOfMissingSnap } from './scripts.ts'
import { commandLocations, systemLocations } from './system-locations.ts'

export interface Installation {
  driver: 'server' | 'playwright' | 'firefox' | 'webkitgtk'
  origin: string
  /** Absent when Playwright picks the executable. */
  executablePath?: string
  channel?: string
  /** The folder of a download of Playwright's, whose name holds its revision. */
  build?: string
  /** The virtual display's executable, when one is needed. */
  xvfb?: string
}

/**
 * The browsers that may serve `request`, best first, and how to drive each.
 * Throws a `MissingError` when there is none.
 */
export function locate(request: BrowserRequest, headless: boolean, root: string): Installation[] {
  const { engine } = request
  const found = choose(request, headless, root).filter(
    ({ driver }) => (driver !== 'server' && driver !== 'playwright') || findPlaywright(root),
  )
  if (found.length === 0) {
    throw new MissingError(
      `Cannot run ${engine}: the package "playwright" is missing. Install it with: npm install -D playwright`,
    )
  }
  if (!headless && hasDisplay(optionsOf(request))) return found

  const usable = found.flatMap((installation) => {
    if (installation.driver !== 'webkitgtk') return installation
    const xvfb = commandLocations('Xvfb', process.platform, process.env).find(isExecutable)
    return xvfb ? { ...installation, xvfb } : []
  })
  if (usable.length > 0) return usable
  throw new MissingError(
    'Cannot run webkit: WebKitGTK needs the virtual display Xvfb, which is missing. ' +
      'On Debian, install it with: sudo apt-get install xvfb xauth',
  )
}

function choose(request: BrowserRequest, headless: boolean, root: string): Installation[] {
  const { engine, connect } = request
  const { executablePath, channel } = optionsOf(request)
  // The path and query of an endpoint are often its password.
  if (connect)
    return [{ driver: 'server', origin: connect.wsEndpoint.replace(/\/\/(?:[^/]*@)?([^/?]*).*/, '//$1') }]
  if (executablePath) return [fromPath(engine, resolve(root, executablePath))]
  if (channel) return fromChannel(engine, channel, root)
  const found = [
    ...(engine === 'chromium' && headless ? fromBuild('chromium-headless-shell', root) : []),
    ...fromBuild(engine, root),
    ...fromSystem(engine),
  ]
  if (found.length > 0) return found
  throw new MissingError(`Cannot find ${engine}. ${installAdvice(engine, process.platform)}`)
}

function fromPath(engine: BrowserName, executablePath: string): Installation {
  if (isExecutable(executablePath)) {
    return { driver: driverFor(engine, executablePath), origin: executablePath, executablePath }
  }
  throw new MissingError(
    `Cannot find ${engine}: executablePath ${executablePath} is not an executable file. ` +
      `Correct it, or remove it to use the default ${engine}.\n${installAdvice(engine, process.platform)}`,
  )
}

function fromChannel(engine: BrowserName, channel: string, root: string): Installation[] {
  const isBuild = channel === engine
  const isKnown = isBuild || systemLocations(engine, process.platform, process.env, channel).length > 0
  if (!isKnown) return [{ driver: 'playwright', origin: `channel ${channel}`, channel }]
  const found = isBuild ? fromBuild(engine, root) : fromSystem(engine, channel)
  if (found.length > 0) return found
  const advice =
    channel === 'moz-firefox'
      ? 'Install Firefox; on Debian, with: sudo apt-get install firefox-esr'
      : `Install it with: npx playwright install ${channel}`
  throw new MissingError(`Cannot find the channel "${channel}" of ${engine}. ${advice}`)
}

function fromBuild(name: string, root: string): Installation[] {
  const playwright = findPlaywright(root)
  const build = playwright && findPlaywrightBuild(name, playwright)
  if (!build) return []
  // Without a channel, a headless launch would look for the headless shell.
  const channel = name === 'chromium' ? name : undefined
  return [{ driver: 'playwright', origin: "Playwright's build", build, channel }]
}

/** Each program once, under the first of the links that lead to it. */
function fromSystem(engine: BrowserName, channel?: string): Installation[] {
  const paths = systemLocations(engine, process.platform, process.env, channel).filter(
    (path) => isExecutable(path) && !isStubOfMissingSnap(path),
  )
  const programs = paths.map((path) => realpathSync(path))
  return paths
    .filter((_, index) => programs.indexOf(programs[index]) === index)
    .map((path) => fromPath(engine, path))
}

/** Playwright drives any Chromium, but only its own patched Firefox and WebKit. */
function driverFor(engine: BrowserName, executablePath: string): Installation['driver'] {
  if (engine === 'chromium') return 'playwright'
  const path = realpathSync(executablePath)
  if (engine === 'webkit')
    return /^(pw_run\.sh|Playwright\.exe)$/.test(basename(path)) ? 'playwright' : 'webkitgtk'
  const isPatched = ['.', '../Resources'].some((folder) =>
    existsSync(join(dirname(path), folder, 'playwright.cfg')),
  )
  return isPatched ? 'playwright' : 'firefox'
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK)
    return statSync(path).isFile()
  } catch {
    return false
  }
}
