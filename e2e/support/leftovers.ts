import { readdirSync } from 'node:fs'
import { expect } from 'vitest'
import { scratchFolder } from '../run.ts'
import { descendants, onLinux, survivors } from './processes.ts'

/** Waits until the fixture `faults` has said so many times that a test is stuck. */
export const untilStuck = (running, count) =>
  running.until(() => running.output.split('stuck now').length > count, `${count} stuck tests`)

/** Starts a run with all engines side by side, and notes every process and temporary file that it makes. */
export function startWatched(project, args) {
  const temporary = scratchFolder('t')
  const running = project.start([...args, '--maxWorkers=4'], { env: { TMPDIR: temporary } })
  const started = []
  const watch = setInterval(() => onLinux && started.push(...descendants(running.child.pid)), 500)
  void running.exited.then(() => clearInterval(watch))

  async function expectNothingLeft() {
    expect(started.length).toBeGreaterThan(3)
    await expect.poll(() => survivors(started), { timeout: 5000 }).toEqual([])
    // Vitest's own folder has a random name of 21 characters.
    expect(readdirSync(temporary).filter((name) => !/^[\w-]{21}$/.test(name))).toEqual([])
  }
  return { running, expectNothingLeft }
}
