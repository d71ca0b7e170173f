import { availableParallelism } from 'node:os'
import type { Engine } from './engine.ts'

/** A launch keeps about two cores busy. More at once would only hold up the compiler, which all wait for. */
const AT_ONCE = Math.ceil(availableParallelism() / 2)

/** Starts engines, in order, before their tests ask for them. A failure is left for those tests to report. */
export function launchAhead(engines: Engine[]): void {
  const queue = [...new Set(engines)]
  const launchNext = (): void => void queue.shift()?.host().then(launchNext, launchNext)
  for (let started = 0; started < AT_ONCE; started++) launchNext()
}
