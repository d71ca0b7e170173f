const enabled = Boolean(process.env.VITEST_AS_DEBUG)

/** Logs with the time since the process began, under `VITEST_AS_DEBUG=1`. */
export function debug(message: string): void {
  if (enabled) process.stderr.write(`[as ${performance.now().toFixed(0).padStart(6)} ms] ${message}\n`)
}

export async function timed<T>(what: string, work: Promise<T>): Promise<T> {
  const start = performance.now()
  try {
    return await work
  } finally {
    debug(`${what} took ${(performance.now() - start).toFixed(0)} ms`)
  }
}
