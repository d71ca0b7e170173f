import { COUNTERS_MODULE, NAME_SECTION } from '../shared/shipped.ts'
import { countersOf } from './counters.ts'
import { withPositions } from './positions.ts'
import { realm } from './realm.ts'

type Imports = WebAssembly.Imports | undefined

function nameOf(module: unknown): string | undefined {
  if (!(module instanceof WebAssembly.Module)) return undefined
  const [section] = WebAssembly.Module.customSections(module, NAME_SECTION)
  return section && String.fromCharCode(...new Uint8Array(section))
}

const withCounters = (name: string, imports: Imports): WebAssembly.Imports =>
  Object.create(imports ?? null, { [COUNTERS_MODULE]: { value: countersOf(name) } })

/**
 * Gives our builds their counters and positions, whoever instantiates them: asc's glue, or a test
 * that fetched the binary itself. Other modules pass through.
 */
export function interceptInstances(): void {
  if (realm.isIntercepting) return
  realm.isIntercepting = true
  const { Instance, instantiate, compile, compileStreaming } = WebAssembly

  async function fromModule(module: WebAssembly.Module, imports: Imports): Promise<WebAssembly.Instance> {
    const name = nameOf(module)
    if (!name) return instantiate(module, imports)
    return withPositions(await instantiate(module, withCounters(name, imports)), name)
  }

  async function fromSource(
    compiling: Promise<WebAssembly.Module>,
    imports: Imports,
  ): Promise<WebAssembly.WebAssemblyInstantiatedSource> {
    const module = await compiling
    return { module, instance: await fromModule(module, imports) }
  }

  Object.assign(WebAssembly, {
    instantiate: (source: WebAssembly.Module | BufferSource, imports: Imports, ...options: []) =>
      source instanceof WebAssembly.Module
        ? fromModule(source, imports)
        : fromSource(compile(source, ...options), imports),
    instantiateStreaming: (response: Response, imports: Imports, ...options: []) =>
      fromSource(compileStreaming(response, ...options), imports),
    Instance: new Proxy(Instance, {
      construct(target, [module, imports], newTarget) {
        const name = nameOf(module)
        if (!name) return Reflect.construct(target, [module, imports], newTarget)
        return withPositions(
          Reflect.construct(target, [module, withCounters(name, imports)], newTarget),
          name,
        )
      },
    }),
  })
}
