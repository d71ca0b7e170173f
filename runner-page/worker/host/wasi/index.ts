// WASI preview 1, on @bjorn3/browser_wasi_shim. It is loaded only for a module that imports WASI.
import {
  type Fd,
  File,
  type OpenDirectory,
  OpenFile,
  PreopenDirectory,
  WASI,
  wasi,
} from '@bjorn3/browser_wasi_shim'
import type { WasiSettings } from '../../../../protocol.ts'
import { FatalError } from '../../errors.ts'
import { type Clocks, createClockImports } from './clocks.ts'
import { type Disk, PrivateFile, createCopier, diskFolder } from './file-system.ts'
import { Output } from './output.ts'

export interface WasiHost extends Omit<Clocks, 'view'> {
  memory: WebAssembly.Memory
  settings: WasiSettings
  disk: Disk
  fillRandom(bytes: Uint8Array): void
}

function initialDescriptors(disk: Disk): Fd[] {
  const root = Object.assign(new PreopenDirectory('/', new Map()), { dir: diskFolder(disk, '') })
  return [new OpenFile(new File([], { readonly: true })), new Output('log'), new Output('error'), root]
}

/** The WASI side of one instance: its descriptors, and the files behind them. */
export class Process {
  readonly imports: WebAssembly.ModuleImports = {}
  private readonly fds: (Fd | undefined)[]

  /** It starts with a copy of what `parent` has open and has written. */
  constructor(host: WasiHost, parent: Process | undefined) {
    const copy = createCopier(host.disk)
    this.fds =
      parent?.fds.map((fd) =>
        fd instanceof Output ? new Output(fd.level) : fd && copy(fd as OpenFile | OpenDirectory),
      ) ?? initialDescriptors(host.disk)

    const { args = [], env = {} } = host.settings
    const variables = Object.entries(env).map(([name, value]) => `${name}=${value}`)
    const library = new WASI(args, variables, this.fds as Fd[], { debug: false })
    library.inst = { exports: { memory: host.memory } }
    const all = { ...library.wasiImport, ...this.replacements(host, library) } as Record<string, Function>
    // An address above 2 GiB arrives as a negative number.
    for (const [name, each] of Object.entries(all))
      this.imports[name] = (...values: unknown[]): unknown =>
        each(...values.map((value) => (typeof value === 'number' ? value >>> 0 : value)))
  }

  /** Sends the output that still waits for the end of its line. */
  flush(): void {
    for (const fd of this.fds) if (fd instanceof Output) fd.flush()
  }

  private replacements(host: WasiHost, { args, wasiImport }: WASI): WebAssembly.ModuleImports {
    const { fds } = this
    const view = (): DataView => new DataView(host.memory.buffer)
    const unsupported = (): number => wasi.ERRNO_NOTSUP
    const end = (call: string): never => {
      this.flush()
      throw new FatalError(`${call}, so the test did not run to its end.`)
    }

    return {
      ...createClockImports({ ...host, view }),
      proc_exit: (code: number): never => end(`The program exited with code ${code | 0} (proc_exit)`),
      proc_raise: (signal: number): never => end(`The program raised signal ${signal} (proc_raise)`),
      random_get(address: number, length: number): number {
        host.fillRandom(new Uint8Array(host.memory.buffer, address, length))
        return wasi.ERRNO_SUCCESS
      },
      // The library counts characters here, but writes UTF-8.
      args_sizes_get(count: number, size: number): number {
        view().setUint32(count, args.length, true)
        view().setUint32(size, new TextEncoder().encode(args.join('')).length + args.length, true)
        return wasi.ERRNO_SUCCESS
      },
      path_open(...values: number[]): unknown {
        const error = wasiImport.path_open(...values)
        const [opened, flags] = [fds.at(-1), values[7]]
        if (!error && opened instanceof OpenFile)
          fds[fds.length - 1] = new PrivateFile(opened, (flags & wasi.FDFLAGS_APPEND) !== 0)
        return error
      },
      // The library reports no error for a folder that exists.
      path_create_directory(fd: number, address: number, length: number): unknown {
        const path = new TextDecoder().decode(new Uint8Array(host.memory.buffer, address, length).slice())
        const exists = fds[fd]?.path_lookup(path, 0).inode_obj
        return exists ? wasi.ERRNO_EXIST : wasiImport.path_create_directory(fd, address, length)
      },
      sock_accept: unsupported,
      sock_recv: unsupported,
      sock_send: unsupported,
      sock_shutdown: unsupported,
    }
  }
}
