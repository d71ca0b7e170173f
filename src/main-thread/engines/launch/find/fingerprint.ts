import { createHash, randomUUID } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { BrowserName } from '../../browser.ts'
import type { Installation } from './locate.ts'
import { miniBrowserOf } from './mini-browser.ts'
import { systemLocations } from './system-locations.ts'

const MAX_SCRIPT_SIZE = 64 * 1024

/** A hash of the path, size and date of every file that an upgrade of this browser may replace. */
export function fingerprint(engine: BrowserName, { executablePath, marker }: Installation): string {
  const files = executablePath ? browserFiles(engine, executablePath) : marker && [marker]
  if (!files) return randomUUID()
  return createHash('sha256').update(files.map(stamp).join('\n')).digest('hex')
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
  if (statSync(path).size > MAX_SCRIPT_SIZE) return []
  const text = readFileSync(path, 'utf8')
  if (!text.startsWith('#!')) return []
  const named = [...text.matchAll(/["'](\/[^"'\n]+)["']|(\/[^\s"';]+)/g)].map(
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
