import type { TestProject } from 'vitest/node'
import type {
  Claim,
  Discovery,
  EngineValues,
  Failure,
  Image,
  OpenedFile,
  Position,
  SessionApi,
  SessionEvent,
  Step,
  StepEvent,
  Task,
} from '../../../protocol.ts'
import { createLocator } from '../build/code-map.ts'
import type { Engine } from '../engines/engine.ts'
import type { Orchestrator } from '../orchestrator.ts'
import { fatal, messageOf } from '../../shared/errors.ts'
import { ThreadPort } from '../../shared/thread-port.ts'
import { type Identity, identifyTasks } from './identity.ts'
import { type SideEvent, logsOf } from './live-runner.ts'
import type { Program } from './load-request.ts'
import { type Locator, locateDiscovery, locateOutcome } from './positions.ts'
import { type RecordedRunner, type Recording, emptyRecording, isWhole } from './recorded-runner.ts'
import { adapterSettings } from './settings.ts'
import { Witness } from './witness.ts'

const NO_TESTS: Task = {
  id: 0,
  kind: 'suite',
  name: '',
  mode: 'run',
  options: {},
  stack: [],
  children: [],
  hasSuiteHooks: false,
}

/** Serves the adapter of one test file in one project, from collection to the file's end. */
export class Session implements SessionApi {
  readonly project: TestProject
  readonly file: string
  isReplay = false
  private readonly orchestrator: Orchestrator
  private readonly engine: Engine
  private readonly port: ThreadPort<SessionEvent>
  private readonly counts: Record<number, number> = {}
  private readonly releases: (() => void)[] = []
  private opened?: { program: Program; runner: RecordedRunner; locate: Locator; recording?: Recording }
  private root: Task = NO_TESTS
  private identities?: Map<number, Identity>
  private witnesses?: Witness[]

  constructor(orchestrator: Orchestrator, project: TestProject, file: string, channel: string) {
    this.orchestrator = orchestrator
    this.project = project
    this.file = file
    this.engine = orchestrator.engineOf(project)
    this.port = new ThreadPort(channel)
    this.port.expose(this)
    this.port.emit({ event: 'listening' })
  }

  async open(): Promise<OpenedFile> {
    const events: SideEvent[] = []
    const discovery = await this.discover(events).catch((error): Discovery => ({
      root: NO_TESTS,
      failures: [failureOf(error)],
    }))
    for (const event of events) if (event.event === 'coverage') this.count(event)
    this.root = discovery.root
    this.enableCodeFrames(discovery.failures)
    // No test will run, and when Vitest only lists tests it says nothing of a file's end.
    if (discovery.failures.length > 0 || !this.orchestrator.isRunning) this.release()
    return {
      ...discovery,
      settings: adapterSettings(this.project, this.engine),
      logs: logsOf(events),
      cached: this.isReplay,
    }
  }

  async run(steps: Step[]): Promise<void> {
    const { runner, locate } = this.opened!
    await this.orchestrator.debugPage.beforeTests(this.engine)
    const events: StepEvent[] = []
    const flush = (): void =>
      void (events.length > 0 && this.port.emit({ event: 'steps', events: events.splice(0) }))
    await runner.run(steps, (event) => {
      if (event.event === 'coverage') return this.count(event)
      if (events.length === 0) setImmediate(flush)
      if (event.event === 'log') return void events.push(event)
      const outcome = locateOutcome(locate, event.outcome)
      this.enableCodeFrames([...outcome.failures, ...outcome.checks])
      events.push({ outcome })
    })
    flush()
  }

  photograph(html: string): Promise<Image> {
    return this.opened!.runner.photograph(html)
  }

  askOtherEngines(step: Step): Promise<EngineValues[]> {
    const { orchestrator } = this
    this.witnesses ??= orchestrator.peersOf(this.project).map((peer) => {
      const runner = orchestrator.programFor(peer, this.file).then(async (program) => {
        const engine = orchestrator.engineOf(peer)
        return orchestrator.runnerFor(
          program,
          engine,
          await orchestrator.resultsFor(engine)?.read(program, engine),
        )
      })
      return new Witness(orchestrator.engineOf(peer).spec.name, runner)
    })
    const { key } = (this.identities ??= identifyTasks(this.root)).get(step.task)!
    return Promise.all(this.witnesses.map((witness) => witness.ask(key, step)))
  }

  claim(key: string, value: unknown): Claim | undefined {
    const { claims } = this.orchestrator
    const earlier = claims.get(key)
    if (!earlier) claims.set(key, { engine: this.engine.spec.name, value })
    return earlier
  }

  /** `passed` is Vitest's verdict on the whole file. */
  async close(passed: boolean): Promise<void> {
    const { program, recording } = this.opened ?? {}
    this.port.close()
    const { counters } = program?.artifact ?? {}
    if (counters)
      this.orchestrator.coverage.record(
        { project: this.project.name, testFile: this.file },
        counters,
        this.counts,
      )
    if (passed && recording && !this.isReplay && isWhole(recording)) {
      await this.orchestrator.resultsFor(this.engine)!.write(program!, this.engine, recording)
    }
    this.release()
  }

  private async discover(events: SideEvent[]): Promise<Discovery> {
    const { orchestrator, engine, project, file } = this
    let program = await orchestrator.programFor(project, file)
    if (program.artifact.storesFiles) {
      this.releases.push(await orchestrator.locks.acquire(file))
      // The engine before may have written an inline snapshot into the file.
      program = await orchestrator.programFor(project, file)
    }
    if (engine.isHeaded) this.releases.push(await orchestrator.locks.acquire(project.name))

    const results = orchestrator.resultsFor(engine)
    const replay = await results?.read(program, engine)
    const recording = replay ?? (results && emptyRecording())
    const runner = orchestrator.runnerFor(program, engine, recording)
    const locate = createLocator(program.root, program.artifact.code)
    this.isReplay = replay !== undefined
    this.opened = { program, runner, locate, recording }
    return locateDiscovery(locate, await runner.load(events))
  }

  /** Vitest prints a code frame only for a file that it has transformed. */
  private enableCodeFrames(subjects: { stack: Position[] }[]): void {
    for (const { stack } of subjects) {
      if (stack.length > 0) this.project.vite.environments.ssr.transformRequest(stack[0].file).catch(() => {})
    }
  }

  private count({ counts }: Extract<SideEvent, { event: 'coverage' }>): void {
    for (const [counter, hits] of counts) this.counts[counter] = (this.counts[counter] ?? 0) + hits
  }

  private release(): void {
    this.opened?.runner.close()
    for (const witness of this.witnesses ?? []) witness.close()
    for (const release of this.releases.splice(0)) release()
  }
}

/** A failed build carries its own. */
const failureOf = (error: unknown): Failure =>
  (error as { failure?: Failure }).failure ?? fatal(messageOf(error))
