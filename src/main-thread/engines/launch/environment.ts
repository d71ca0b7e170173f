import { homedir } from 'node:os'
import { join } from 'node:path'
import type { LaunchOptions } from './options.ts'

/** Without a window, desktop services only add waits, and asking for them starts daemons that outlive us. */
const NO_DESKTOP: NodeJS.ProcessEnv = {
  DBUS_SESSION_BUS_ADDRESS: 'disabled:',
  GIO_USE_VFS: 'local',
  GSETTINGS_BACKEND: 'memory',
  GTK_A11Y: 'none',
  NO_AT_BRIDGE: '1',
}

/** WebKit collects all garbage whenever it runs out of guarded memories, which by default is every few tests. */
const WEBKIT_TUNING: NodeJS.ProcessEnv = { JSC_maxNumWasmFastMemories: '128' }

/** On macOS a page's process is an XPC service, which is handed only the variables that have this prefix. */
function forXpcServices(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const options = Object.entries(env).filter(([name]) => name.startsWith('JSC_'))
  return Object.fromEntries(options.map(([name, value]) => [`__XPC_${name}`, value]))
}

export function hasDisplay(options: LaunchOptions): boolean {
  const env = { ...process.env, ...options.env }
  return process.platform !== 'linux' || Boolean(env.DISPLAY || env.WAYLAND_DISPLAY)
}

/** Our environment plus the user's, with everything a browser writes beside its profile sent to `directory`. */
export function browserEnvironment(
  directory: string,
  headless: boolean,
  options: LaunchOptions,
  platform: NodeJS.Platform = process.platform,
): NodeJS.ProcessEnv {
  const env = { ...WEBKIT_TUNING, ...process.env, ...options.env }
  if (platform === 'darwin') return { ...forXpcServices(env), ...env }
  if (platform !== 'linux') return env
  return {
    // X clients look for their cookie under HOME, which is about to move.
    XAUTHORITY: join(homedir(), '.Xauthority'),
    ...env,
    ...((headless || !hasDisplay(options)) && { ...NO_DESKTOP, XDG_RUNTIME_DIR: directory }),
    HOME: directory,
    TMPDIR: directory,
    XDG_CACHE_HOME: join(directory, '.cache'),
    XDG_CONFIG_HOME: join(directory, '.config'),
    XDG_DATA_HOME: join(directory, '.local/share'),
    XDG_STATE_HOME: join(directory, '.local/state'),
  }
}
