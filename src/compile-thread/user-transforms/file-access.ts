import { readFile, readdir } from 'node:fs/promises'
import { join, resolve } from 'node:path'

/**
 * The members by which asc gives transforms its files. They read as asc's own do, with no change to line ends or
 * asconfigs. What a transform writes is its output for a real build, so it stays in memory.
 */
export function createFileAccess(): object {
  const written = new Map<string, string>()
  return {
    async readFile(name: string, folder: string): Promise<string | null> {
      const file = resolve(folder, name)
      return written.get(file) ?? readFile(file, 'utf8').catch(() => null)
    },
    async writeFile(name: string, content: string | Uint8Array, folder: string): Promise<boolean> {
      written.set(resolve(folder, name), Buffer.from(content).toString())
      return true
    },
    async listFiles(name: string, folder: string): Promise<string[] | null> {
      const files = await readdir(join(folder, name)).catch(() => null)
      return files && files.filter((file) => /(?<!\.d)\.ts$/.test(file))
    },
  }
}
