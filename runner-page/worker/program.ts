import type { ImportsFactory, LoadRequest, ModuleInfo, RunSettings } from '../../protocol.ts'
import { FatalError, messageOf } from './errors.ts'
import { emit } from './events.ts'
import { fromBase64 } from '../base64.ts'
import { DataSource } from './host/data/data-source.ts'
import { type Hosts, loadHosts } from './host/hosts.ts'
import { Layouts } from './values/heap.ts'

const SMALL_MEMORY_PAGES = 4

/** One test file's module, and all that its instances share. */
export interface Program {
  module: WebAssembly.Module
  imports: WebAssembly.ModuleImportDescriptor[]
  info: ModuleInfo
  layouts: Layouts
  settings: RunSettings
  memory: ModuleInfo['memory']
  tracksPositions: boolean
  createUserImports?: ImportsFactory
  /** Through the imports module or asc's glue, the user's JavaScript runs, which may hang or keep a memory. */
  runsJavaScript: boolean
  hosts: Hosts
  data: DataSource
  opcodeAt(offset: number | undefined): number | undefined
}

interface Compiled {
  module: WebAssembly.Module
  bytes: Uint8Array
}

/** A rerun in a debugger finds the same module, and DevTools its breakpoints in it. */
let latest: (Compiled & { url: string }) | undefined

async function fetchModule(url: string): Promise<Compiled> {
  if (latest?.url === url) return latest
  const response = await fetch(url)
  const module = await WebAssembly.compileStreaming(response.clone())
  latest = { url, module, bytes: new Uint8Array(await response.arrayBuffer()) }
  return latest
}

async function compile({ wasm, settings }: LoadRequest): Promise<Compiled> {
  try {
    if ('url' in wasm) return await fetchModule(wasm.url)
    const bytes = fromBase64(wasm.base64)
    return { module: new WebAssembly.Module(bytes), bytes }
  } catch (error) {
    const isRefusal = error instanceof WebAssembly.CompileError
    const cause = isRefusal ? ', which may use a WebAssembly feature that this engine lacks' : ''
    throw new FatalError(`${settings.engine} cannot load the module${cause}: ${messageOf(error)}`)
  }
}

async function loadUserImports(url: string): Promise<ImportsFactory> {
  let exported: { default?: unknown }
  try {
    exported = await import(/* @vite-ignore */ url)
  } catch (error) {
    throw new FatalError(`The imports module failed to load: ${messageOf(error)}`)
  }
  if (typeof exported.default === 'function') return exported.default as ImportsFactory
  throw new FatalError(
    'The imports module must have a function as its default export: ({ memory, utils }) => ({ env: { ... } })',
  )
}

function memoryLimits({ info, settings }: LoadRequest): Program['memory'] {
  const needed = info.memory
  const initial = Math.max(needed.initial, settings.memory.initial ?? 0)
  const maximum = Math.min(needed.maximum ?? Infinity, settings.memory.maximum ?? Infinity)
  if (initial > maximum) {
    throw new FatalError(
      `The module needs ${initial} pages of memory to start, but the maximum is ${maximum}. Raise memory.maximum.`,
    )
  }
  if (needed.shared && typeof SharedArrayBuffer === 'undefined') {
    throw new FatalError(
      `The module uses shared memory (the threads feature), which ${settings.engine} lacks.`,
    )
  }
  // A large memory is costly to replace, so it gets a spare page that keeps small tests from growing it.
  const spare = Number(initial === needed.initial && initial > SMALL_MEMORY_PAGES && initial < maximum)
  return {
    initial: initial + spare,
    maximum: maximum === Infinity ? undefined : maximum,
    shared: needed.shared,
  }
}

export async function loadProgram(request: LoadRequest): Promise<Program> {
  const { info, settings, tracksPositions, importsUrl } = request
  const memory = memoryLimits(request)
  const { module, bytes } = await compile(request)
  const imports = WebAssembly.Module.imports(module)
  const hosts = await loadHosts(request, imports)
  if (importsUrl) emit({ event: 'phase', name: 'Loading the imports module', timeout: settings.hookTimeout })
  return {
    module,
    imports,
    info,
    layouts: new Layouts(info.layouts),
    settings,
    memory,
    tracksPositions,
    createUserImports: importsUrl ? await loadUserImports(importsUrl) : undefined,
    runsJavaScript: Boolean(importsUrl || info.glue),
    hosts,
    data: new DataSource(request.dataAddress),
    opcodeAt: (offset) => (offset === undefined || tracksPositions ? undefined : bytes[offset]),
  }
}
