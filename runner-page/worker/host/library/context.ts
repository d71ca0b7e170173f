import type { Frame, Outcome, RunSettings, Step } from '../../../../protocol.ts'
import { FatalError, Skip } from '../../errors.ts'
import type { Callback, Instance } from '../../instance.ts'
import type { Operands } from '../../operands.ts'
import { toPlain } from '../../values/plain.ts'

/** The callbacks that run when a test is over. */
export type Deferred = Record<'fixture' | 'onTestFinished' | 'onTestFailed', Callback[]>

export interface ContextHost {
  readonly instance: Instance
  readonly operands: Operands
  readonly settings: RunSettings
  readonly outcome: Pick<Outcome<Frame>, 'skipped' | 'annotations' | 'meta'>
  readonly deferred: Deferred
  readonly isDeclaring: boolean
  /** What `run()` does in the current `aroundEach` hook. */
  readonly proceed?: () => void
  requireTest(feature: string): Step
}

/** The imports through which a test asks about itself and steers its own run. */
export function createContextImports(host: ContextHost): WebAssembly.ModuleImports {
  const { instance, operands, outcome } = host
  const { heap } = instance

  return {
    testName: (): number => instance.lowerString(host.requireTest('TestContext').name),
    attemptNumber: (): number => host.requireTest('TestContext').attempt,
    engine: (): number => instance.lowerString(host.settings.engine),
    skip(note: number): never {
      host.requireTest('skip')
      outcome.skipped = { note: heap.string(note) }
      throw new Skip()
    },
    annotate(message: number, type: number): void {
      host.requireTest('annotate')
      outcome.annotations.push({ message: heap.text(message), type: heap.text(type) })
    },
    setMeta(key: number): void {
      outcome.meta = { ...outcome.meta, [heap.text(key)]: toPlain(heap, operands.take()[0]) }
    },
    getMeta(key: number): number {
      if (!Object.hasOwn(outcome.meta, heap.text(key))) return 0
      const value = outcome.meta[heap.text(key)]
      return instance.lowerString(typeof value === 'string' ? value : JSON.stringify(value))
    },
    defer(pointer: number, invoker: number, target: number): void {
      const kind = heap.text(pointer) as keyof Deferred
      if (kind !== 'fixture') host.requireTest(kind)
      else if (host.isDeclaring)
        throw new FatalError("A fixture's value can only be used in a test or a hook.")
      host.deferred[kind].push({ invoker, target })
    },
    proceed(): void {
      if (!host.proceed)
        throw new FatalError('run() can only be called by the aroundEach hook that it was given to.')
      host.proceed()
    },
    debug(): void {
      // Step out, or pick the first frame in the call stack that is yours.
      // oxlint-disable-next-line no-debugger
      debugger
    },
  }
}
