import type {
  Discovery,
  Frame,
  LoadRequest,
  Log,
  Outcome,
  PropertyAnswer,
  PropertyQuestion,
  Step,
  Task,
  WorkerEvent,
} from '../../../protocol.ts'
import type { Lane } from '../engines/lane.ts'
import { messageOf } from '../../shared/errors.ts'
import { Watchdog } from './watchdog.ts'

const LOAD_TIMEOUT = 60_000

/** An engine's workers. */
export interface Lanes {
  acquire(): Promise<Lane>
  release(lane: Lane): void
}

/** What happens in a file's load or in one of its steps, before the result. */
export type SideEvent = Extract<WorkerEvent, { event: 'log' | 'coverage' }>
export type RunEvent = SideEvent | Extract<WorkerEvent, { event: 'outcome' }>

/** Answers the property of the step under way. */
export type Answerer = (question: PropertyQuestion) => Promise<PropertyAnswer>

export const logsOf = (events: SideEvent[]): Log[] =>
  events.flatMap((each) => (each.event === 'log' ? [each.log] : []))

const shapeOf = ({ name, children }: Task<Frame>): unknown => [name, children.map(shapeOf)]

const runsJavaScript = ({ importsUrl, info }: LoadRequest): boolean => Boolean(importsUrl || info.glue)

function lost(error: unknown): Outcome<Frame> {
  const failure = { name: 'Error', message: messageOf(error), stack: [], fatal: true }
  return { failures: [failure], checks: [], annotations: [], meta: {}, duration: 0 }
}

/** One test file in one engine. If its worker is lost, the step under way fails and a new worker takes over. */
export class LiveRunner {
  private readonly engine: Lanes
  private readonly request: () => Promise<LoadRequest>
  private readonly onClose: (() => void) | undefined
  private loaded: { lane: Lane; request: LoadRequest } | undefined
  private shape: string | undefined
  private isBusy = false
  private isClosed = false

  constructor(engine: Lanes, request: () => Promise<LoadRequest>, onClose?: () => void) {
    this.engine = engine
    this.request = request
    this.onClose = onClose
  }

  async load(onEvent: (event: SideEvent) => void): Promise<Discovery<Frame>> {
    const [request, lane] = [await this.request(), await this.engine.acquire()]
    this.loaded = { lane, request }
    if (this.isClosed) this.close()
    const discovery = await this.supervise(
      ['Loading the module', LOAD_TIMEOUT],
      (event) => onEvent(event as SideEvent),
      () => lane.api.load(request),
    )
    this.shape ??= JSON.stringify(shapeOf(discovery.root))
    return discovery
  }

  /** Gives at least the first step an outcome, whatever happens. */
  async run(steps: Step[], onEvent: (event: RunEvent) => void, answer?: Answerer): Promise<void> {
    let finished = 0
    try {
      if (!this.loaded) await this.reload()
      const { lane, request } = this.loaded!
      const count = (event: RunEvent): void => {
        if (event.event === 'outcome') finished++
        onEvent(event)
      }
      await this.supervise(
        [runsJavaScript(request) ? 'Making the imports' : 'A step', request.settings.hookTimeout],
        count,
        () => lane.api.run(steps),
        answer,
      )
    } catch (error) {
      this.loaded?.lane.end(messageOf(error))
      // With no step left to blame, the dead worker stays, to fail the next one.
      if (finished === steps.length) return
      this.loaded = undefined
      onEvent({ event: 'outcome', outcome: lost(error) })
    }
  }

  close(): void {
    this.isClosed = true
    this.onClose?.()
    if (!this.loaded) return
    const { lane, request } = this.loaded
    this.loaded = undefined
    // What the user's JavaScript holds must not reach the next file; a debugger needs its worker to stay.
    const isUsedUp = runsJavaScript(request) && !request.settings.debugging
    if (this.isBusy || isUsedUp) lane.end('The run was ended')
    else this.engine.release(lane)
  }

  private async reload(): Promise<void> {
    const { root, failures } = await this.load(() => {})
    if (failures.length > 0)
      throw new Error(`The file could not be loaded again in a new worker: ${failures[0].message}`)
    if (JSON.stringify(shapeOf(root)) !== this.shape)
      throw new Error('The file declared other tests when it was loaded again in a new worker.')
  }

  /** `between` is the time window for whatever is not a phase of a test. */
  private async supervise<T>(
    between: [string, number],
    onEvent: (event: RunEvent) => void,
    call: () => Promise<T>,
    answer?: Answerer,
  ): Promise<T> {
    if (!this.loaded) throw new Error('The run was ended.')
    const { lane, request } = this.loaded
    const watchdog = new Watchdog((reason) => request.settings.debugging || lane.end(reason))
    // The worker is not to blame for the time that an answer takes.
    const reply = async (question: PropertyQuestion): Promise<void> => {
      watchdog.rest()
      const given = await answer!(question)
      if (lane.death) return
      watchdog.watch(...between)
      await lane.api.answer(given)
    }
    this.isBusy = true
    try {
      return await new Promise<T>((resolve, reject) => {
        lane.onEvent = (event) => {
          if (event.event === 'died') reject(new Error(`${event.reason}.`))
          else if (event.event === 'phase') watchdog.watch(event.name, event.timeout)
          else if (event.event === 'question') reply(event.question).catch(reject)
          else if (event.event !== 'canvas') onEvent(event)
          if (event.event === 'outcome') watchdog.watch(...between)
        }
        if (lane.death) return lane.onEvent({ event: 'died', reason: lane.death })
        watchdog.watch(...between)
        call().then(resolve, reject)
      })
    } finally {
      watchdog.rest()
      this.isBusy = false
    }
  }
}
