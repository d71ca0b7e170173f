const INTERVAL = 4000

export interface CompileProgress {
  /** How many builds have not ended. */
  readonly pendingCount: number
}

/** Says how far compiling is, for as long as it lasts. Returns a function that stops it. */
export function showProgress(compiler: CompileProgress, say: (message: string) => void): () => void {
  const total = compiler.pendingCount
  const timer = setInterval(() => {
    const left = compiler.pendingCount
    if (left > 0) say(`Compiling AssemblyScript: ${left} of ${Math.max(total, left)} files to go`)
  }, INTERVAL).unref()
  return () => clearInterval(timer)
}
