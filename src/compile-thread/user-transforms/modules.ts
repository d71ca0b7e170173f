import Module, { createRequire, isBuiltin, register } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { isModuleNamespaceObject } from 'node:util/types'
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads'
import { attempt } from '../../shared/inputs.ts'
import { followResolution } from './follow-resolution.ts'
import type { Patches } from '../patches.ts'
import type { Recorder } from './recorder.ts'
import { COMPILER, COPY, type HookData, type Resolution } from './resolve-hooks.ts'

/** Node's modules that reach nothing outside the thread, or whose functions are watched. Any other stops caching. */
// prettier-ignore
const FOLLOWED_BUILTINS = new Set([
  'assert', 'async_hooks', 'buffer', 'child_process', 'console', 'constants', 'crypto', 'events', 'fs', 'module',
  'os', 'path', 'perf_hooks', 'process', 'punycode', 'querystring', 'readline', 'stream', 'string_decoder',
  'timers', 'tty', 'url', 'util', 'worker_threads', 'zlib',
])

const require = createRequire(import.meta.url)
let resolutions: MessagePort | undefined
let copies = 0

function registerHooks(): MessagePort {
  const { port1, port2 } = new MessageChannel()
  const data: HookData = { port: port2, ourUrl: new URL('../../../', import.meta.url).href }
  register('./resolve-hooks.js', import.meta.url, { data, transferList: [port2] })
  return port1
}

/** The modules of one build's transforms. They are loaded afresh, and all that led to them is noted. */
export class Modules {
  private readonly recorder: Recorder
  private readonly noteResolution: ReturnType<typeof followResolution>
  private readonly port = (resolutions ??= registerHooks())
  private readonly copy = ++copies
  private readonly loadedBefore = new Set(Object.keys(require.cache))

  constructor(patches: Patches, recorder: Recorder, root: string) {
    this.recorder = recorder
    this.noteResolution = followResolution(recorder, root)
    // Node would answer with what it found for an earlier build.
    patches.set(Module, '_pathCache', Object.create(null))

    patches.wrap(Module, '_resolveFilename', (call, args) => {
      const [specifier, parent, , options] = args
      let file: string | undefined
      try {
        return (file = recorder.ignore(() => call(...args) as string))
      } finally {
        const folders: string[] = options?.paths ?? [parent?.filename ? dirname(parent.filename) : root]
        for (const folder of folders) this.note(specifier, folder, file)
      }
    })
    patches.wrap(Module, '_load', (call, args) => {
      const [specifier] = args
      if (isBuiltin(specifier)) this.noteBuiltin(specifier)
      const loaded = call(...args)
      // Node's hooks do not see what such a module imports.
      if (isModuleNamespaceObject(loaded) && !COMPILER.test(specifier))
        recorder.cannotFollow(`loaded the ES module ${specifier} with require()`)
      return loaded
    })
    patches.watch(process, 'getBuiltinModule', (name) => this.noteBuiltin(name))
  }

  /** The file that asc would take `specifier` to mean in `folder`. */
  find(specifier: string, folder: string): string {
    return createRequire(join(folder, 'asconfig.json')).resolve(specifier)
  }

  async load(file: string): Promise<unknown> {
    try {
      const loaded = await import(`${pathToFileURL(file).href}?${COPY}=${this.copy}`)
      return loaded.default || loaded
    } catch (error) {
      // asc tries this too, for files that only a hook of `require` can read.
      const isUnknown = (error as NodeJS.ErrnoException | undefined)?.code === 'ERR_UNKNOWN_FILE_EXTENSION'
      const required = isUnknown && attempt(() => require(file))
      if (!required) throw error
      return required
    } finally {
      this.noteImports()
    }
  }

  unload(): void {
    this.noteImports()
    for (const file of Object.keys(require.cache))
      if (!this.loadedBefore.has(file) && !file.endsWith('.node')) delete require.cache[file]
  }

  private noteImports(): void {
    const toPath = (url: string): string => (url.startsWith('file:') ? fileURLToPath(url) : url)
    for (let received; (received = receiveMessageOnPort(this.port));) {
      const { specifier, parentUrl, url }: Resolution = received.message
      if (url?.startsWith('data:')) continue
      if (url && !/^(file|node):/.test(url)) this.recorder.cannotFollow(`imported ${specifier}`)
      else this.note(toPath(specifier), dirname(toPath(parentUrl)), url && toPath(url))
    }
  }

  private note(specifier: string, folder: string, file: string | undefined): void {
    if (file && isBuiltin(file)) return this.noteBuiltin(file)
    // The compiler's version is part of every key.
    if (file && COMPILER.test(specifier)) return
    if (file?.endsWith('.node')) this.recorder.cannotFollow('used native code')
    this.noteResolution(specifier, folder, file)
  }

  private noteBuiltin(specifier: string): void {
    const [name] = specifier.replace(/^node:/, '').split('/')
    if (!FOLLOWED_BUILTINS.has(name)) this.recorder.cannotFollow(`imported node:${name}`)
  }
}
