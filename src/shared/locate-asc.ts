import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { attempt } from './inputs.ts'

/** The user's own `assemblyscript` package. */
export function locateAsc(root: string): { folder: string; version: string } {
  for (const from of [join(root, 'package.json'), import.meta.url]) {
    const manifest = attempt(() => createRequire(from).resolve('assemblyscript/package.json'))
    if (manifest)
      return { folder: dirname(manifest), version: JSON.parse(readFileSync(manifest, 'utf8')).version }
  }
  throw new Error('The AssemblyScript compiler is not installed. Run: npm install --save-dev assemblyscript')
}
