// Runs the import half of asc's own bindings. It is loaded only for a module that has glue.
import type { Glue, GlueImport } from '../../../../protocol.ts'
import { FatalError, messageOf } from '../../errors.ts'
import { missingImport } from '../missing-import.ts'
import { type Loaded, PAGE_ADVICE, adviceFor, lacksGlobal } from './advice.ts'
import { type GlueInstance, type Pins, createPinning } from './pins.ts'

type Descriptor = WebAssembly.ModuleImportDescriptor
type Adapted = Record<string, Record<string, Function | undefined> | undefined>
type Instantiate = (link: (adapted: Adapted) => { exports: object }, imports: Record<string, object>) => void
type Namespace = Record<string, unknown>

const DOTTED_NAME = /^[\w$]+(\.[\w$]+)*$/

/** A finaliser could only run once its test is over, when there is nothing left to release. */
class IdleRegistry {
  register(): void {}
  unregister(): void {}
}

const valueAt = (owner: unknown, name: string): unknown =>
  name.split('.').reduce((value, step) => (value as Namespace | undefined)?.[step], owner)

/** As in asc's `esm` bindings, a lone default export stands for its module. */
const contentsOf = (namespace: Namespace): object =>
  typeof namespace.default === 'object' && namespace.default && Object.keys(namespace).length === 1
    ? namespace.default
    : { ...namespace }

/** The glue of one test file, with the JavaScript modules that it imports from. */
export class GlueProgram {
  private readonly glue: Glue
  private readonly modulesUrl: string | undefined
  private readonly modules = new Map<string, Loaded | undefined>([['env', { exports: globalThis }]])
  private factory: Function | undefined

  constructor(glue: Glue, modulesUrl: string | undefined) {
    this.glue = glue
    this.modulesUrl = modulesUrl
  }

  /** Returns those of the `wanted` imports that are the glue's. It adds to `pins` as objects are pinned. */
  async createImports(
    instance: GlueInstance,
    pins: Pins,
    wanted: Descriptor[],
  ): Promise<WebAssembly.Imports> {
    const imports: WebAssembly.Imports = Object.create(null)
    let adapted: Adapted | undefined
    const adapt = (): Adapted => (adapted ??= this.adapt(instance, pins))
    for (const descriptor of wanted) {
      const { module, name, kind } = descriptor
      const entry = this.glue.imports.find((each) => each.module === module && each.name === name)
      if (!entry) continue
      if (entry.body === undefined && !this.modules.has(module))
        this.modules.set(module, await this.load(module))
      ;(imports[module] ??= Object.create(null))[name] =
        kind === 'function' ? this.createFunction(entry, descriptor, adapt) : this.find(entry, descriptor)
    }
    return imports
  }

  /** A module that fails to load fails only the tests that call it. */
  private async load(module: string): Promise<Loaded | undefined> {
    if (!this.modulesUrl) return undefined
    try {
      const loaders: Map<string, () => Promise<Namespace>> = (
        await import(/* @vite-ignore */ this.modulesUrl)
      ).default
      const namespace = await loaders.get(module)?.()
      return namespace && { exports: contentsOf(namespace) }
    } catch (error) {
      return { error }
    }
  }

  private exportsOf(module: string): object | undefined {
    const loaded = this.modules.get(module)
    return loaded && 'exports' in loaded ? loaded.exports : undefined
  }

  private find(entry: GlueImport, descriptor: Descriptor): WebAssembly.ImportValue {
    const value = valueAt(this.exportsOf(entry.module), entry.name)
    if (descriptor.kind === 'function' ? typeof value === 'function' : value !== undefined)
      return value as WebAssembly.ImportValue
    throw missingImport(descriptor, adviceFor(entry, this.modules.get(entry.module)))
  }

  private createFunction(entry: GlueImport, descriptor: Descriptor, adapt: () => Adapted): Function {
    const { module, name, body } = entry
    let target: Function | undefined
    // Not before the first call, since other JavaScript may define a global until then.
    const resolve = (): Function => {
      const isLookedUp = body === undefined && (module !== 'env' || DOTTED_NAME.test(name))
      const plain = isLookedUp && this.find(entry, descriptor)
      const found = adapt()[module]?.[name] ?? plain
      if (typeof found !== 'function') throw missingImport(descriptor)
      return found
    }
    return (...values: unknown[]): unknown => {
      try {
        return (target ??= resolve())(...values)
      } catch (error) {
        if (!lacksGlobal(error, body)) throw error
        throw new FatalError(
          `The import "${name}" of module "${module}" uses a global that is not here: ${messageOf(error)}\n${PAGE_ADVICE}`,
        )
      }
    }
  }

  private adapt(instance: GlueInstance, pins: Pins): Adapted {
    const { memory } = instance.heap
    const { Internref, ...pinning } = createPinning(instance, pins)
    const exports = { ...instance.exports, ...pinning, __new: instance.exports.__vitest_new, memory }
    const modules = this.glue.imports.map(({ module }) => [module, this.exportsOf(module) ?? {}])
    const instantiate: Instantiate = this.compile()(memory, Internref, IdleRegistry)
    let adapted!: Adapted
    instantiate((given) => ((adapted = given), { exports }), { ...Object.fromEntries(modules), env: {} })
    return adapted
  }

  private compile(): Function {
    const source = `'use strict'\n${this.glue.code}\nreturn instantiate`
    try {
      return (this.factory ??= new Function('memory', 'Internref', 'FinalizationRegistry', source))
    } catch (error) {
      const sources = new Set(this.glue.imports.flatMap(({ body, declaredIn }) => (body ? [declaredIn] : [])))
      throw new FatalError(
        `The bindings that asc generates are not valid JavaScript: ${messageOf(error)}\n` +
          `Correct the @external.js bodies in ${[...sources].join(', ')}.`,
      )
    }
  }
}
