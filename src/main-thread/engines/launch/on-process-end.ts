const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

/** Runs the synchronous `cleanUp` when this process exits or is told to. Returns a function that cancels it. */
export function onProcessEnd(cleanUp: () => void): () => void {
  if (cleanUps.size === 0) listen()
  cleanUps.add(cleanUp)
  return () => {
    cleanUps.delete(cleanUp)
    if (cleanUps.size === 0) stopListening()
  }
}

const cleanUps = new Set<() => void>()

function listen(): void {
  process.on('exit', runCleanUps)
  // First in line, so that the other listeners find things as they would be without us.
  for (const signal of SIGNALS) process.prependListener(signal, onSignal)
}

function stopListening(): void {
  process.off('exit', runCleanUps)
  for (const signal of SIGNALS) process.off(signal, onSignal)
}

function runCleanUps(): void {
  for (const cleanUp of cleanUps) cleanUp()
  cleanUps.clear()
  stopListening()
}

function onSignal(signal: NodeJS.Signals): void {
  runCleanUps()
  // Listening turned off the signal's default action. Any other listener, such as Vitest's, decides for itself.
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal)
}
