import { randomInt, randomUUID } from 'node:crypto'
import type { TestModule, TestProject, TestSpecification, Vitest } from 'vitest/node'
import type { Claim, SessionRequest } from '../../protocol.ts'
import { type CoverageSink, installCoverage } from './coverage/index.ts'
import { Engine, type EngineSpec } from './engines/engine.ts'
import { launchAhead } from './engines/launch-ahead.ts'
import { PACKAGE_NAME } from '../shared/package.ts'
import { listByCollecting } from './plugin/listing.ts'
import { type ResolvedOptions, BENCH_FILES } from './plugin/options.ts'
import { inRunOrder } from './plugin/run-order.ts'
import { TestFiles } from './plugin/test-files.ts'
import { followChanges } from './plugin/watch.ts'
import { DebugPage } from './reporting/debug-page.ts'
import { addReporter } from './reporting/reporter.ts'
import type { Server } from './server/server.ts'
import { LiveRunner } from './session/live-runner.ts'
import { type Program, createLoadRequest } from './session/load-request.ts'
import { RecordedRunner, type Recording } from './session/recorded-runner.ts'
import { ResultCache } from './session/result-cache.ts'
import { Session } from './session/session.ts'
import { runSettings, updateMode } from './session/settings.ts'
import { Locks } from '../shared/locks.ts'
import { ThreadPort } from '../shared/thread-port.ts'

/** What the projects of one plugin share, in Vitest's main thread: compiler, server, engines and sessions. */
export class Orchestrator {
  readonly vitest: Vitest
  readonly files: TestFiles
  readonly coverage: CoverageSink
  readonly debugPage: DebugPage
  readonly locks = new Locks()
  /** Who first offered what for each stored file, in this run. */
  readonly claims = new Map<string, Claim>()
  isRunning = false
  replayCount = 0
  private readonly options: ResolvedOptions
  private readonly root: string
  private readonly engines = new Map<EngineSpec, Engine>()
  private readonly projects = new Map<string, { project: TestProject; engine: Engine }>()
  private readonly sessions = new Set<Session>()
  private readonly hubName = `${PACKAGE_NAME} ${randomUUID()}`
  private readonly hub = new ThreadPort<SessionRequest>(this.hubName)
  private readonly results: ResultCache | undefined
  private readonly seed: number
  private server: Promise<Server> | undefined

  constructor(options: ResolvedOptions, { vitest, config, serializedConfig }: TestProject) {
    const { root } = config
    this.vitest = vitest
    this.options = options
    this.root = root
    const testFiles = [...options.include, ...BENCH_FILES]
    this.coverage = installCoverage(vitest, { root, sources: options.sources, testFiles })
    this.files = new TestFiles(root, options, this.coverage)
    this.debugPage = new DebugPage(vitest)
    this.seed = options.seed ?? vitest.config.sequence.seed ?? randomInt(2 ** 31)
    const snapshotOf = (file: string): string =>
      vitest.snapshot.resolvePath(file, { config: serializedConfig })
    this.results = options.resultCache
      ? new ResultCache(root, snapshotOf, options.seed !== undefined)
      : undefined

    this.hub.onEvent = ({ project, file, channel }) =>
      this.sessions.add(new Session(this, this.projects.get(project)!.project, file, channel))
    addReporter(this)
    listByCollecting(this)
    if (vitest.config.watch) followChanges(this)
    vitest.onClose(() => this.close())
  }

  attach(project: TestProject, spec: EngineSpec): void {
    const engine = this.engines.get(spec) ?? this.createEngine(spec)
    this.engines.set(spec, engine)
    this.projects.set(project.name, { project, engine })
    project.provide(PACKAGE_NAME as never, { hub: this.hubName, project: project.name } as never)
    this.files.addInSourceTests(project)
  }

  owns(project: TestProject): boolean {
    return this.projects.has(project.name)
  }

  ownProjects(): TestProject[] {
    return [...this.projects.values()].map(({ project }) => project)
  }

  engineOf(project: TestProject): Engine {
    return this.projects.get(project.name)!.engine
  }

  /** A project for each of the run's other engines. */
  peersOf(project: TestProject): TestProject[] {
    const byEngine = new Map(this.ownProjects().map((each) => [this.engineOf(each), each]))
    byEngine.delete(this.engineOf(project))
    return [...byEngine.values()]
  }

  /** On stderr, since stdout may be a reporter's JSON. */
  say(message: string): void {
    this.vitest.logger.error(message)
  }

  async programFor(project: TestProject, file: string): Promise<Program> {
    const [build, imports] = await Promise.all([this.files.build(file), this.files.imports?.get()])
    if ('failure' in build) throw Object.assign(new Error(build.failure.message), { failure: build.failure })
    if (imports && 'error' in imports) throw new Error(imports.error)
    const { memory, requireAssertions } = this.options
    const settings = runSettings(project, this.engineOf(project), {
      seed: this.seed,
      memory,
      requireAssertions,
    })
    return { root: this.root, file, artifact: build.artifact, importsCode: imports?.code, settings }
  }

  runnerFor(program: Program, engine: Engine, recording: Recording | undefined): RecordedRunner {
    return new RecordedRunner(
      new LiveRunner(engine, () => createLoadRequest(program, () => this.getServer())),
      engine,
      recording,
    )
  }

  /** A replay is of no use to someone who debugs, measures, or updates snapshots. */
  resultsFor(engine: Engine): ResultCache | undefined {
    return engine.isHeaded || this.files.isBenchmarking || updateMode(this.vitest) === 'all'
      ? undefined
      : this.results
  }

  /** Compiling and launching start here, side by side, well before Vitest asks for the first file. */
  async startRun(specifications: readonly TestSpecification[]): Promise<void> {
    this.isRunning = true
    this.replayCount = 0
    this.claims.clear()
    const isOwn = ({ project }: TestSpecification): boolean => this.owns(project)
    this.files.isBenchmarking = specifications.some(
      (each) => isOwn(each) && this.files.isBench(each.moduleId),
    )
    const own = (await inRunOrder(this.vitest, specifications)).filter(isOwn)
    this.files.buildAhead(own.map(({ moduleId }) => moduleId))
    const engines = new Set(own.map(({ project }) => this.engineOf(project)))
    launchAhead([...engines].filter((engine) => !this.resultsFor(engine)))
  }

  async endFile(module: TestModule): Promise<void> {
    const isRetried = [...module.children.allTests()].some((test) => test.diagnostic()?.flaky)
    for (const session of this.sessions) {
      if (session.project.name !== module.project.name || session.file !== module.moduleId) continue
      this.sessions.delete(session)
      if (session.isReplay) this.replayCount++
      await session.close(module.state() === 'passed' && !isRetried)
    }
  }

  async endRun(): Promise<void> {
    this.isRunning = false
    await Promise.all([...this.sessions].map((session) => session.close(false)))
    this.sessions.clear()
    this.files.compiler.endRun()
    this.results?.prune()
    for (const engine of this.engines.values()) engine.forgive()
  }

  private createEngine(spec: EngineSpec): Engine {
    return new Engine(spec, {
      root: this.root,
      server: () => this.getServer(),
      say: (message) => this.say(message),
      rerun: (id) => this.debugPage.rerun(id),
    })
  }

  private getServer(): Promise<Server> {
    return (this.server ??= import('./server/server.ts').then(({ Server }) => Server.start()))
  }

  private async close(): Promise<void> {
    await this.endRun()
    this.hub.close()
    this.files.compiler.pool.close()
    await Promise.all([...this.engines.values()].map((engine) => engine.close()))
    ;(await this.server)?.close()
  }
}
