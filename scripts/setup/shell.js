import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('../..', import.meta.url))

export function say(message) {
  console.log(`[setup] ${message}`)
}

/** Runs a command in the project's folder with its output shown, and tells whether it succeeded. */
export function attempt(command, args, options) {
  // On Windows, npm is a batch file.
  const shell = process.platform === 'win32' && command === 'npm'
  return spawnSync(command, args, { cwd: root, stdio: 'inherit', shell, ...options }).status === 0
}

export function run(command, args) {
  if (!attempt(command, args)) throw new Error(`\`${[command, ...args].join(' ')}\` did not succeed.`)
}

/** The arguments of `run` or `attempt` that run a command as root, with no questions from apt. */
export function asRoot(command, args) {
  const line = ['DEBIAN_FRONTEND=noninteractive', command, ...args]
  return process.getuid() === 0 ? ['env', line] : ['sudo', ['env', ...line]]
}
