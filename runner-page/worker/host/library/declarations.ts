import type { RunSettings } from '../../../../protocol.ts'
import type { Collector, Declaration, Declarer, HookKind } from '../../collector.ts'
import { FatalError } from '../../errors.ts'

const API_NAMES: Record<string, string> = { suite: 'describe', property: 'test.prop' }

export interface DeclarationHost extends Declarer {
  readonly settings: RunSettings
  /** Set while tests are being declared. */
  readonly collector?: Collector
}

/** The imports behind `describe`, `test`, `bench` and the hooks. */
export function createDeclarationImports(host: DeclarationHost): WebAssembly.ModuleImports {
  const { heap } = host

  function collector(kind: string): Collector {
    if (host.collector) return host.collector
    throw new FatalError(
      `${API_NAMES[kind] ?? kind}() cannot be called inside a test or a hook. Move it to the top level, or into describe().`,
    )
  }

  return {
    register(kind: number, mode: number, name: number, row: number, invoker: number, target: number): void {
      const declaration = {
        kind: heap.text(kind),
        mode: heap.text(mode),
        name: heap.text(name),
        row,
        callback: { invoker, target },
      }
      collector(declaration.kind).declare(host, declaration as Declaration)
    },
    hook(pointer: number, given: number, invoker: number, target: number): void {
      const kind = heap.text(pointer) as HookKind
      const timeout = given < 0 ? host.settings.hookTimeout : given
      collector(kind).addHook({ kind, timeout, invoker, target })
    },
  }
}
