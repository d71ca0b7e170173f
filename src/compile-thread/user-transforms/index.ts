import { syncBuiltinESMExports } from 'node:module'
import { join } from 'node:path'
import type { Inputs } from '../../shared/inputs.ts'
import { relativePath } from '../../shared/paths.ts'
import type { Toolchain } from '../toolchain.ts'
import { TransformCrash } from './crash.ts'
import { createFileAccess } from './file-access.ts'
import { followFiles } from './follow-files.ts'
import { followProcess } from './follow-process.ts'
import { Modules } from './modules.ts'
import type { Patches } from '../patches.ts'
import { Recorder } from './recorder.ts'

const HOOKS = ['afterParse', 'afterInitialize', 'afterCompile']

type Instance = Record<string, ((subject: unknown) => unknown) | undefined>

/**
 * The user's transforms for one build. Until `close`, the thread looks to them like a fresh `asc` process,
 * and what they look at is noted.
 */
export class UserTransforms {
  private readonly root: string
  private readonly files = new Set<string>()
  private readonly fileAccess = createFileAccess()
  private readonly patches: Patches
  private readonly recorder: Recorder
  private readonly modules: Modules

  constructor(root: string, { as, folder }: Toolchain, args: string[], patches: Patches) {
    this.patches = patches
    this.root = root
    this.recorder = new Recorder(root)
    // Transforms patch the compiler's classes, which the next build may not expect.
    for (const exported of Object.values<any>(as))
      if (exported?.prototype) for (const owner of [exported, exported.prototype]) patches.preserve(owner)
    patches.set(process, 'argv', [process.execPath, join(folder, 'bin/asc.js'), ...args])
    patches.set(process, 'exit', (code = 0) => {
      throw new Error(`it exited with code ${code}`)
    })
    this.modules = new Modules(patches, this.recorder, root)
    followFiles(patches, this.recorder)
    followProcess(patches, this.recorder)
    this.ignore(syncBuiltinESMExports)
  }

  /** What to give asc for the transform that `specifier` names in `folder`, unless that is loaded already. */
  async load(specifier: string, folder: string): Promise<object | undefined> {
    let file: string
    try {
      file = this.modules.find(specifier.trim(), folder)
    } catch (error) {
      throw new TransformCrash(specifier, 'to load', error)
    }
    if (this.files.has(file)) return undefined
    this.files.add(file)

    const name = /^[\w@]/.test(specifier) ? specifier : relativePath(this.root, file)
    const loaded = await this.run(name, 'to load', () => this.modules.load(file))
    if (typeof loaded !== 'function' && typeof loaded !== 'object')
      throw new Error(`${name} is not a transform`)
    return this.standInFor(name, loaded!)
  }

  /** Does something of ours while the transforms are watched. */
  ignore<T>(work: () => T): T {
    return this.recorder.ignore(work)
  }

  close(): Inputs {
    this.modules.unload()
    this.patches.restore()
    syncBuiltinESMExports()
    return this.recorder.inputs
  }

  /** asc hands a transform its members by writing them to the class's prototype, and then constructs it. */
  private standInFor(name: string, transform: object): object {
    const { recorder, fileAccess } = this
    const run = this.run.bind(this, name)
    return function StandIn(this: Instance): void {
      let instance = transform as Instance
      if (typeof transform === 'function') {
        recorder.inTransform = true
        try {
          Object.assign(transform.prototype, Object.getPrototypeOf(this), fileAccess)
          instance = Reflect.construct(transform, [])
        } catch (error) {
          throw new TransformCrash(name, 'in its constructor', error)
        } finally {
          recorder.inTransform = false
        }
      }
      for (const hook of HOOKS) this[hook] = (subject) => run(`in ${hook}`, () => instance[hook]?.(subject))
    }
  }

  private async run<T>(name: string, step: string, work: () => T): Promise<Awaited<T>> {
    let onStray!: (error: unknown) => void
    // An error in a callback of the transform's would otherwise end the thread, and name nobody.
    const stray = new Promise<never>((_, reject) => process.once('uncaughtException', (onStray = reject)))
    this.recorder.inTransform = true
    try {
      return await Promise.race([work(), stray])
    } catch (error) {
      throw new TransformCrash(name, step, error)
    } finally {
      this.recorder.inTransform = false
      process.off('uncaughtException', onStray)
    }
  }
}
