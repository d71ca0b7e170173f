import { pathToFileURL } from 'node:url'
import type { AscModules } from '../../native/asc/index.ts'
import { loadAsc } from '../../native/asc/load.ts'
import { locateAsc } from '../shared/locate-asc.ts'

export interface Toolchain extends AscModules {
  folder: string
}

const toolchains = new Map<string, Promise<Toolchain>>()

/** The compiler of the project at `root`. The packages of a monorepo may share one, or each have their own. */
export function loadToolchain(root: string): Promise<Toolchain> {
  const { folder } = locateAsc(root)
  if (!toolchains.has(folder)) {
    toolchains.set(
      folder,
      loadAsc(pathToFileURL(folder).href).then((modules) => ({ ...modules, folder })),
    )
  }
  return toolchains.get(folder)!
}
