// The hosts that real programs are shipped for: asc's bindings, and WASI.
// Their code is not in the worker's bundle, and loads only for a module that needs it.
import type { LoadRequest, RunSettings } from '../../../protocol.ts'
import type { Clock } from '../clock.ts'
import { type ChanceHost, readSeed } from './chance.ts'
import type { DataSource } from './data/data-source.ts'
import type { GlueProgram } from './glue/index.ts'
import type { GlueInstance, Pins } from './glue/pins.ts'
import type { Process } from './wasi/index.ts'

export const WASI_MODULE = 'wasi_snapshot_preview1'

/** What all the instances of one test file share. */
export interface Hosts {
  glue?: GlueProgram
  Process?: typeof Process
}

/** What the hosts hold for one instance. It starts as that of top-level code or `beforeAll`, and is copied here. */
export interface HostsState {
  pins?: Pins
  process?: Process
}

export interface HostsHost {
  readonly program: { readonly hosts: Hosts; readonly data: DataSource }
  readonly instance: GlueInstance
  readonly clock: Clock
  readonly settings: RunSettings
  readonly hostsState: HostsState
}

export async function loadHosts(
  { info, settings, glueModulesUrl }: LoadRequest,
  imports: WebAssembly.ModuleImportDescriptor[],
): Promise<Hosts> {
  const usesWasi = settings.wasi !== false && imports.some(({ module }) => module === WASI_MODULE)
  return {
    glue: info.glue && new (await import('./glue/index.ts')).GlueProgram(info.glue, glueModulesUrl),
    Process: usesWasi ? (await import('./wasi/index.ts')).Process : undefined,
  }
}

export function createGlueImports(
  { program, instance, hostsState }: HostsHost,
  wanted: WebAssembly.ModuleImportDescriptor[],
): Promise<WebAssembly.Imports> {
  return program.hosts.glue!.createImports(instance, (hostsState.pins = new Map(hostsState.pins)), wanted)
}

/** The imports of `assembly/internal/wasi.ts`. */
export const createSeedChoice = (
  host: ChanceHost,
  users: WebAssembly.Imports,
): WebAssembly.ModuleImports => ({
  runnersSeed: (): number => readSeed(host),
  hasOwnRandomGet: (): boolean => users[WASI_MODULE]?.random_get !== undefined,
})

/** WASI takes its time and chance from the standard imports, which follow `vi` and the seed. */
export function createWasiImports(
  host: HostsHost,
  standard: WebAssembly.ModuleImports,
): WebAssembly.ModuleImports {
  const { program, instance, clock, settings, hostsState } = host
  const random = standard['Math.random'] as () => number
  hostsState.process = new program.hosts.Process!(
    {
      memory: instance.heap.memory,
      settings: settings.wasi || {},
      disk: {
        read: (path) => program.data.read(path, 'root', clock).bytes,
        list: (path) => program.data.list(path, clock),
      },
      systemTime: standard['Date.now'] as () => number,
      checkTime: () => void clock.poll(false),
      fillRandom: (bytes) => bytes.forEach((_, index) => (bytes[index] = random() * 256)),
    },
    hostsState.process,
  )
  return hostsState.process.imports
}
