import { pathToFileURL } from 'node:url'
import type { AscModules } from '../../native/asc/index.ts'
import { loadAsc } from '../../native/asc/load.ts'
import { locateAsc } from '../shared/locate-asc.ts'
import { optimizeWasmLater } from '../shared/v8-tiering.ts'
import { preloadBinaryen } from './binaryen/index.ts'

export interface Toolchain extends AscModules {
  folder: string
}

const toolchains = new Map<string, Promise<Toolchain>>()

async function load(folder: string): Promise<Toolchain> {
  await optimizeWasmLater(() => preloadBinaryen(folder))
  return { ...(await loadAsc(pathToFileURL(folder).href)), folder }
}

/** The compiler of the project at `root`. The packages of a monorepo may share one, or each have their own. */
export function loadToolchain(root: string): Promise<Toolchain> {
  const { folder } = locateAsc(root)
  if (!toolchains.has(folder)) toolchains.set(folder, load(folder))
  return toolchains.get(folder)!
}
