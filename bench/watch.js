import { setTimeout as sleep } from 'node:timers/promises'
import { source } from './workload.js'
import { VITEST, median, ourConfig } from './workspace.js'

const EDITS = 6
/** How long someone looks at the first results before editing. */
const FIRST_PAUSE = 5000

/** The seconds from an edit to its result: the first after a start that both caches served, and the later ones. */
export async function watchEdits(workspace, proof) {
  workspace.write({ 'vitest.config.js': ourConfig({ resultCache: true }) })
  await workspace.time({ args: [VITEST, 'run'], engines: 'chromium', proof: 'passed' })
  const running = workspace.start([VITEST, '--watch'], 'chromium')
  async function runEnd(count) {
    while (running.output.split('Waiting for file changes').length <= count) {
      if (running.child.exitCode !== null) throw new Error(running.output)
      await sleep(2)
    }
  }

  await runEnd(1)
  if (!/(\d+) of \1 AssemblyScript test files were replayed/.test(running.output))
    throw new Error(running.output)
  const times = []
  for (let edit = 1; edit <= EDITS; edit++) {
    await sleep(edit === 1 ? FIRST_PAUSE : 500)
    const start = performance.now()
    // The value is new each time, so no cache can hold it.
    workspace.write({ 'assembly/module7.ts': source(7, Date.now() % 1e9) })
    await runEnd(edit + 1)
    times.push((performance.now() - start) / 1000)
  }
  running.child.kill()
  await running.ended
  if (running.output.split(proof).length !== EDITS + 1) throw new Error(running.output)
  workspace.write({ 'assembly/module7.ts': source(7), 'vitest.config.js': ourConfig() })
  return { first: { seconds: times[0] }, later: { seconds: median(times.slice(1)) } }
}
