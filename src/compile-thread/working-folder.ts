import childProcess from 'node:child_process'
import { isAbsolute, resolve, sep } from 'node:path'
import { fileFunctions, pathOf } from './file-functions.ts'
import type { Patches } from './patches.ts'

/** The arguments that are paths, where that is not just the first. */
const PATHS: Record<string, number[]> = {
  copyFile: [0, 1],
  cp: [0, 1],
  link: [0, 1],
  rename: [0, 1],
  symlink: [1],
  glob: [],
}

/** The arguments of `execSync` and the like, with a working folder that is relative to `folder`. */
function startingIn(folder: string, [command, ...rest]: unknown[]): unknown[] {
  const options = rest.find((each) => each && !Array.isArray(each)) as { cwd?: unknown } | undefined
  const cwd = resolve(folder, pathOf(options?.cwd) ?? '')
  return [command, ...rest.filter(Array.isArray), { ...options, cwd }]
}

/**
 * Makes `root` the working folder, as it is for whoever runs `asc` in a project. A thread cannot change the real
 * one, so relative paths are completed on their way to the system.
 */
export function enterFolder(patches: Patches, root: string): void {
  const real = process.cwd()
  let folder = resolve(root)
  patches.set(process, 'cwd', () => folder)
  patches.set(process, 'chdir', (to: string) => void (folder = resolve(folder, to)))

  function complete(argument: unknown): unknown {
    const path = pathOf(argument)
    return folder === real || !path || isAbsolute(path) ? argument : folder + sep + path
  }
  for (const { owner, key, name } of fileFunctions()) {
    const positions = PATHS[name] ?? [0]
    patches.wrap(owner, key, (call, args) =>
      call(...args.map((each, index) => (positions.includes(index) ? complete(each) : each))),
    )
  }

  for (const name of ['execSync', 'execFileSync', 'spawnSync'])
    patches.wrap(childProcess, name, (call, args) => call(...startingIn(folder, args)))
  patches.wrap(childProcess.ChildProcess.prototype, 'spawn', (call, [options]) =>
    call({ ...options, cwd: resolve(folder, options.cwd ?? '') }),
  )
}
