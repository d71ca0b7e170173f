import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import type * as cli from 'assemblyscript/asc'
import type { Asc, Binaryen } from '../../native/asc.ts'
import { locateAsc } from '../shared/locate-asc.ts'

export interface Toolchain {
  folder: string
  asc: typeof cli
  as: Asc
  binaryen: Binaryen
  /** The standard library's files, before `--lib` adds to asc's list of them. */
  standardFiles: Set<string>
}

async function load(root: string): Promise<Toolchain> {
  const { folder } = locateAsc(root)
  const [asc, as, binaryen] = await Promise.all(
    ['dist/asc.js', 'dist/assemblyscript.js', 'lib/binaryen.js'].map(
      (file) => import(pathToFileURL(join(folder, file)).href),
    ),
  )
  return {
    folder,
    asc,
    as,
    binaryen: binaryen.default,
    standardFiles: new Set(Object.keys(asc.libraryFiles)),
  }
}

let toolchain: Promise<Toolchain> | undefined

/** A worker serves one project, so it loads one compiler. */
export const loadToolchain = (root: string): Promise<Toolchain> => (toolchain ??= load(root))
