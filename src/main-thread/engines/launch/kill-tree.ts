import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync } from 'node:fs'

/** Kills the process `pid`, which must lead its own process group, and its descendants. */
export function killTree(pid: number): void {
  try {
    if (process.platform !== 'win32') process.kill(-pid, 'SIGKILL')
    else spawnSync('taskkill', ['/pid', String(pid), '/T', '/F'], { windowsHide: true })
  } catch {
    // They have all ended already.
  }
}

/**
 * Kills the processes that have left a browser's group, as Firefox's crash helper does, and would write to its
 * `directory` after that is removed. On Linux they are known by having inherited it as their `TMPDIR`.
 */
export function killStrays(directory: string): void {
  if (process.platform !== 'linux') return
  const killed = new Set<string>()
  const killIfStray = (pid: string): boolean => {
    try {
      if (!`\0${readFileSync(`/proc/${pid}/environ`, 'utf8')}`.includes(`\0TMPDIR=${directory}\0`))
        return false
      killed.add(pid)
      return process.kill(Number(pid), 'SIGKILL')
    } catch {
      // It has ended, or is another user's.
      return false
    }
  }
  const others = (): string[] =>
    existsSync('/proc') ? readdirSync('/proc').filter((name) => /^\d+$/.test(name) && !killed.has(name)) : []
  // A stray may fork between the listing and its end.
  while (others().filter(killIfStray).length > 0);
}
