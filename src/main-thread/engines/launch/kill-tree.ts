import { spawnSync } from 'node:child_process'

/** Kills the process `pid`, which must lead its own process group, and its descendants. */
export function killTree(pid: number): void {
  try {
    if (process.platform !== 'win32') process.kill(-pid, 'SIGKILL')
    else spawnSync('taskkill', ['/pid', String(pid), '/T', '/F'], { windowsHide: true })
  } catch {
    // They have all ended already.
  }
}
