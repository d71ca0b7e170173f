import {
  type Claim,
  type Discovery,
  type EngineValues,
  type Failure,
  type Image,
  type OpenedFile,
  type Position,
  type SessionApi,
  type SessionEvent,
  type Step,
  type StepEvent,
  type Task,
  emptyRoot,
} from '../../../protocol.ts'
import { createLocator } from '../build/code-map.ts'
import type { Properties } from '../properties/properties.ts'
import { fuzzSetting, hasProperties } from '../properties/settings.ts'
import { fatal, messageOf } from '../../shared/errors.ts'
import { ThreadPort } from '../../shared/thread-port.ts'
import { type RunEvent, type SideEvent, logsOf } from './live-runner.ts'
import type { Program } from './load-request.ts'
import { type Locator, locateDiscovery, locateOutcome } from './positions.ts'
import { type RecordedRunner, type Recording, emptyRecording, isWhole } from './recorded-runner.ts'
import type { FileResults } from './result-cache.ts'
import type { StoredFiles } from './stored-files.ts'
import type { Venue } from './venue.ts'
import { Witness } from './witness.ts'

/** What a session needs of the run around it. */
export interface SessionSurroundings {
  venue: Venue
  /** The same package's other engines in this run. */
  peers: Venue[]
  storedFiles: StoredFiles
  /** Vitest only collects the tests, and will say nothing of the file's end. */
  isListing: boolean
  say(message: string): void
  onCancel(listener: () => void): void
}

interface Opened {
  program: Program
  runner: RecordedRunner
  locate: Locator
  results?: FileResults
  recording?: Recording
}

/** Serves the adapter of one test file in one project, from collection to the file's end. */
export class Session implements SessionApi {
  isReplay = false
  private readonly surroundings: SessionSurroundings
  private readonly venue: Venue
  private readonly file: string
  private readonly port: ThreadPort<SessionEvent>
  private readonly counts: Record<number, number> = {}
  private readonly releases: (() => void)[] = []
  private opened?: Opened
  private root: Task = emptyRoot()
  private witnesses?: Witness[]
  private properties?: Properties

  constructor(surroundings: SessionSurroundings, file: string, channel: string) {
    this.surroundings = surroundings
    this.venue = surroundings.venue
    this.file = file
    this.port = new ThreadPort(channel)
    this.port.expose(this)
    this.port.emit({ event: 'listening' })
  }

  async open(): Promise<OpenedFile> {
    const events: SideEvent[] = []
    const discovery = await this.discover(events).catch((error): Discovery => ({
      root: emptyRoot(),
      failures: [failureOf(error)],
    }))
    for (const event of events) if (event.event === 'coverage') this.count(event)
    this.root = discovery.root
    if (hasProperties(this.root)) await this.loadProperties()
    this.enableCodeFrames(discovery.failures)
    // No test will run.
    if (discovery.failures.length > 0 || this.surroundings.isListing) this.release()
    return {
      ...discovery,
      settings: this.venue.adapterSettings(),
      logs: logsOf(events),
      cached: this.isReplay,
      isSource: this.venue.isSource(this.file),
    }
  }

  async run(steps: Step[]): Promise<void> {
    const { runner, locate } = this.opened!
    await this.venue.beforeTests()
    const events: StepEvent[] = []
    const flush = (): void =>
      void (events.length > 0 && this.port.emit({ event: 'steps', events: events.splice(0) }))
    const { properties } = this
    let finished = 0
    const onEvent = (event: RunEvent): void => {
      if (event.event === 'coverage') return this.count(event)
      if (events.length === 0) setImmediate(flush)
      if (event.event === 'log') return void events.push(event)
      const outcome = locateOutcome(locate, event.outcome)
      this.enableCodeFrames([...outcome.failures, ...outcome.checks])
      properties?.conclude(steps[finished++], outcome)
      events.push({ outcome })
    }
    if (!properties) await runner.run(steps, onEvent)
    else
      await runner.run(
        steps.map((step) => properties.plan(step)),
        onEvent,
        (question) => properties.answer(steps[finished], question),
      )
    flush()
  }

  photograph(html: string): Promise<Image> {
    return this.opened!.runner.photograph(html)
  }

  askOtherEngines(step: Step): Promise<EngineValues[]> {
    this.witnesses ??= this.surroundings.peers.map((peer) => new Witness(peer, this.file, this.root))
    return Promise.all(this.witnesses.map((witness) => witness.ask(step)))
  }

  claim(key: string, value: unknown): Claim | undefined {
    return this.surroundings.storedFiles.claim(key, { engine: this.venue.engineName, value })
  }

  /** `passed` is Vitest's verdict on the whole file. */
  async close(passed: boolean): Promise<void> {
    const { program, results, recording } = this.opened ?? {}
    this.port.close()
    if (program) this.venue.recordCoverage(program, this.counts)
    const mayKeep = passed && (this.properties?.areReplayable() ?? true)
    if (mayKeep && recording && !this.isReplay && isWhole(recording)) await results!.write(recording)
    this.release()
  }

  /** Lets others have the worker and the locks. */
  release(): void {
    this.opened?.runner.close()
    for (const witness of this.witnesses ?? []) witness.close()
    for (const release of this.releases.splice(0)) release()
  }

  private async discover(events: SideEvent[]): Promise<Discovery> {
    const { venue, file } = this
    let program = await venue.programFor(file)
    if (program.artifact.storesFiles) {
      this.releases.push(await this.surroundings.storedFiles.lock(file))
      // The engine before may have written an inline snapshot into the file.
      program = await venue.programFor(file)
    }
    this.releases.push(await venue.reserve())

    const results = fuzzSetting() ? undefined : venue.resultsFor(program)
    const replay = await results?.read()
    const recording = replay ?? (results && emptyRecording())
    const runner = venue.runnerFor(program, recording)
    const locate = createLocator(program.root, program.artifact.code)
    this.isReplay = replay !== undefined
    this.opened = { program, runner, locate, results, recording }
    return locateDiscovery(locate, await runner.load(events))
  }

  private async loadProperties(): Promise<void> {
    const { Properties } = await import('../properties/properties.ts')
    const { say, onCancel } = this.surroundings
    this.properties = new Properties(this.root, {
      program: this.opened!.program,
      engineName: this.venue.engineName,
      claim: (key, value) => this.claim(key, value),
      askOtherEngines: (step) => this.askOtherEngines(step),
      say,
      onCancel,
    })
  }

  private enableCodeFrames(subjects: { stack: Position[] }[]): void {
    for (const { stack } of subjects) if (stack.length > 0) this.venue.enableCodeFrame(stack[0].file)
  }

  private count({ counts }: Extract<SideEvent, { event: 'coverage' }>): void {
    for (const [counter, hits] of counts) this.counts[counter] = (this.counts[counter] ?? 0) + hits
  }
}

/** A failed build carries its own. */
const failureOf = (error: unknown): Failure =>
  (error as { failure?: Failure }).failure ?? fatal(messageOf(error))
