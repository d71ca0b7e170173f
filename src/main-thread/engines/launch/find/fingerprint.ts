import { randomUUID } from 'node:crypto'
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { hash } from '../../../../shared/hash.ts'
import type { BrowserName } from '../../browser.ts'
import type { Installation } from './locate.ts'
import { miniBrowserOf } from './mini-browser.ts'
import { scriptAt } from './scripts.ts'
import { systemLocations } from './system-locations.ts'

/**
 * A hash of all the installations, since any of them may be the one that starts. Playwright's builds count by
 * their revision, as CI downloads them anew for each job. Others count by the path, size and date of every file
 * that an upgrade may replace.
 */
export function fingerprint(engine: BrowserName, installations: Installation[]): string {
  const stamps = installations.flatMap(({ executablePath, build }) =>
    executablePath ? browserFiles(engine, executablePath).map(stamp) : build ? basename(build) : randomUUID(),
  )
  return hash([process.platform, process.arch, ...stamps].join('\n'))
}

/** The executable is often a wrapper, so this errs on the side of too many files. */
function browserFiles(engine: BrowserName, executablePath: string): string[] {
  const programs = [
    executablePath,
    ...namedByScript(executablePath),
    ...systemLocations(engine, process.platform, {}),
  ].filter(isFile)
  if (engine === 'webkit') return [...programs, ...webKitLibraries(executablePath)]
  const folders = programs.map((program) => dirname(realpathSync(program)))
  const core = engine === 'firefox' ? ['libxul.so', 'XUL', 'xul.dll'] : ['resources.pak']
  const snap = `/snap/${engine}/current/meta/snap.yaml`
  return [...programs, ...folders.flatMap((folder) => core.map((name) => join(folder, name))), snap].filter(
    isFile,
  )
}

function namedByScript(path: string): string[] {
  const named = [...scriptAt(path).matchAll(/["'](\/[^"'\n]+)["']|(\/[^\s"';]+)/g)].map(
    ([, quoted, bare]) => quoted ?? bare,
  )
  // Programs only: a log or a file in /proc changes on every run.
  return named.filter((file) => isFile(file) && statSync(file).mode & 0o111)
}

/** WebKitGTK's executables are shells around its shared libraries. */
function webKitLibraries(driverPath: string): string[] {
  const miniBrowser = miniBrowserOf(driverPath)
  return [...(miniBrowser ? [dirname(dirname(miniBrowser))] : []), '/usr/lib64', '/usr/lib']
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`))
    .filter((path) => /\/lib(webkit2?|javascriptcore)gtk[^/]*$/.test(path) && isFile(path))
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile()
}

function stamp(path: string): string {
  const { size, mtimeMs } = statSync(path)
  return `${realpathSync(path)} ${size} ${mtimeMs}`
}
