import type { RunSettings } from '../../../../protocol.ts'
import { Clock, type Phase } from '../../clock.ts'
import { Timeout } from '../../errors.ts'
import { Execution, type SavedState } from '../../execution.ts'
import type { Program } from '../../program.ts'
import { type CurrentCase, createDrawImports } from './draw-imports.ts'
import { runsOf } from './memory-runs.ts'
import type { Relay } from './relay.ts'

/**
 * The imports that leave nothing behind in the host. Any other may: a spy, a timer, a generator of
 * numbers, a file, the imports module. So an import that is added later is safe without being known here.
 */
const STATELESS = {
  vitest: new Set(
    'give match store verdict reject equals show poll count engine testName attemptNumber proceed'.split(' '),
  ),
  env: new Set(['abort']),
} as Record<string, Set<string> | undefined>

const PURE_MATH = new Set<unknown>(Object.getOwnPropertyNames(Math).map((name) => Reflect.get(Math, name)))
PURE_MATH.delete(Math.random)

class CaseClock extends Clock {
  /** Cuts every timeout short, for cases that are only tried. */
  limit = Infinity
  private readonly relay: Relay

  /** The watchdog's patience does not begin anew with each case, so it is the relay that decides what to tell it. */
  constructor(settings: RunSettings, relay: Relay) {
    super({ ...settings, hookTimeout: Infinity }, false)
    this.relay = relay
  }

  override start(given: Phase): void {
    const phase = this.limit < (given.timeout || Infinity) ? { ...given, timeout: this.limit } : given
    this.relay.announce(phase.name, phase.timeout)
    super.start(phase)
  }
}

/** An execution that serves case after case, for as long as putting back its memory and globals makes it as new. */
export class CaseExecution extends Execution {
  override readonly clock: CaseClock
  current!: CurrentCase
  /** Whether the case's first failure is a timeout. */
  hung = false
  private hasHostState = false
  private memory: Uint8Array | undefined
  private readonly state: SavedState

  constructor(program: Program, state: SavedState, relay: Relay) {
    super(program, state)
    this.state = state
    // Globals that hold references point into the host.
    this.hasHostState = program.info.referenceGlobals.length > 0
    this.clock = new CaseClock(program.settings, relay)
  }

  /** Goes back to the saved state. Returns false if only a fresh instance would be sure to have it. */
  rewind(): boolean {
    const { image } = this.state
    if (this.hasHostState || this.failed || this.heap.view.byteLength !== image.memory.length) return false
    const memory = (this.memory ??= this.heap.bytes(0, image.memory.length))
    memory.set(image.globals)
    this.instance.exports.__vitest_loadGlobals()
    for (const { start, end, bytes } of runsOf(image.memory)) {
      if (bytes) memory.set(bytes, start)
      else memory.fill(0, start, end)
    }
    this.assertions.reset()
    if (this.outcome.checks.length > 0) this.outcome.checks = []
    return true
  }

  override fail(error: unknown): void {
    this.hung ||=
      !this.failed && (error instanceof Timeout || (error as Error | undefined)?.cause instanceof Timeout)
    super.fail(error)
  }

  protected override async createImports(): Promise<WebAssembly.Imports> {
    const imports = await super.createImports()
    for (const [module, members] of Object.entries(imports)) {
      for (const [name, member] of Object.entries(members)) {
        if (STATELESS[module]?.has(name) || PURE_MATH.has(member)) continue
        if (typeof member === 'function') members[name] = this.watched(member)
        else if (typeof member === 'object' && member !== this.heap.memory) this.hasHostState = true
      }
    }
    Object.assign(imports.vitest, createDrawImports(this))
    return imports
  }

  private watched(call: Function): Function {
    return (...values: unknown[]): unknown => {
      this.hasHostState = true
      return call(...values)
    }
  }
}
