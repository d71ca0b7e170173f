import type { Compiler } from '../build/compiler.ts'

const INTERVAL = 4000

/** Says how far compiling is, for as long as it lasts. Returns the way to stop. */
export function showProgress(compiler: Compiler, say: (message: string) => void): () => void {
  const total = compiler.pendingCount
  const timer = setInterval(() => {
    const left = compiler.pendingCount
    if (left > 0) say(`Compiling AssemblyScript: ${left} of ${Math.max(total, left)} files to go`)
  }, INTERVAL).unref()
  return () => clearInterval(timer)
}
