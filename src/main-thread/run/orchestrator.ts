import { randomUUID } from 'node:crypto'
import type { TestModule, TestProject, TestSpecification, Vitest } from 'vitest/node'
import type { SessionRequest } from '../../../protocol.ts'
import { PACKAGE_NAME } from '../../shared/package.ts'
import { ThreadPort } from '../../shared/thread-port.ts'
import { optimizeJavaScriptLater } from '../../shared/v8-tiering.ts'
import { checkInternals } from '../../vitest-internals/main-thread/check.ts'
import { spareWorkers } from '../../vitest-internals/main-thread/coverage-provider.ts'
import { addReporter } from '../../vitest-internals/main-thread/reporters.ts'
import { inRunOrder } from '../../vitest-internals/main-thread/run-order.ts'
import { listByCollecting } from '../../vitest-internals/main-thread/static-listing.ts'
import { launchAhead } from '../engines/launch-ahead.ts'
import type { EngineSpec } from '../options/engine-specs.ts'
import type { ResolvedOptions } from '../options/options.ts'
import { type ReportedProject, type ReportedRun, createReporter } from '../reporting/reporter.ts'
import { Session } from '../session/session.ts'
import { StoredFiles } from '../session/stored-files.ts'
import { EngineProject } from './engine-project.ts'
import { Services } from './services.ts'
import { TestPackage } from './test-package.ts'
import { followChanges } from './watch.ts'

/** Keyed by Vite's server: when the config changes, Vitest keeps its instance and starts a new server. */
const orchestrators = new WeakMap<object, Orchestrator>()

/** The one orchestrator of a Vitest, however many of its projects use the plugin. Call it from `configureVitest`. */
export function orchestratorOf(vitest: Vitest): Orchestrator {
  if (!orchestrators.has(vitest.vite)) orchestrators.set(vitest.vite, new Orchestrator(vitest))
  return orchestrators.get(vitest.vite)!
}

/** Puts the parts together, and takes them through each run. No part knows of it. */
export class Orchestrator implements ReportedRun {
  readonly services: Services
  private readonly vitest: Vitest
  private readonly packages = new Map<ResolvedOptions, TestPackage>()
  private readonly projects = new Map<string, EngineProject>()
  private readonly sessions = new Map<Session, SessionRequest>()
  private readonly storedFiles = new StoredFiles()
  private readonly hubName = `${PACKAGE_NAME} ${randomUUID()}`
  private readonly hub = new ThreadPort<SessionRequest>(this.hubName)
  private planned: EngineProject[] = []
  private isRunning = false

  constructor(vitest: Vitest) {
    checkInternals(vitest)
    this.vitest = vitest
    this.services = new Services(vitest)
    this.hub.onEvent = (request) => this.openSession(request)
    addReporter(vitest, createReporter(this, this.services, vitest.config))
    listByCollecting(vitest, ({ name }) => this.projects.has(name))
    vitest.onClose(() => this.close())
  }

  /** The projects that are given the same `options` object are those of one package. */
  attach(project: TestProject, spec: EngineSpec, options: ResolvedOptions): EngineProject {
    const testPackage = this.packages.get(options) ?? this.addPackage(options, project)
    const attached = new EngineProject(project, spec, testPackage, this.services)
    this.projects.set(project.name, attached)
    project.provide(PACKAGE_NAME as never, { hub: this.hubName, project: project.name } as never)
    spareWorkers(project)
    testPackage.files.addInSourceTests(project.config)
    return attached
  }

  describe({ name }: TestProject): ReportedProject | undefined {
    const own = this.projects.get(name)
    if (!own) return undefined
    const { engine, engineName, testPackage } = own
    return {
      engine,
      engineName,
      group: [...this.packages.values()].indexOf(testPackage),
      isBench: (file) => testPackage.files.isBench(file),
    }
  }

  /** Compiling and launching start here, side by side, well before Vitest asks for the first file. */
  async startRun(specifications: readonly TestSpecification[]): Promise<void> {
    this.isRunning = true
    this.storedFiles.startRun()
    const planned = (await inRunOrder(this.vitest, specifications)).flatMap(({ project, moduleId }) => {
      const own = this.projects.get(project.name)
      own?.expect(moduleId)
      return own ?? []
    })
    this.planned = planned
    if (planned.length > 0) optimizeJavaScriptLater()
    launchAhead(planned.filter((own) => !own.mayReplay).map((own) => own.engine))
  }

  async endFile(module: TestModule): Promise<{ isReplay: boolean }> {
    const isRetried = [...module.children.allTests()].some((test) => test.diagnostic()?.flaky)
    let isReplay = false
    for (const [session, { project, file }] of this.sessions) {
      if (project !== module.project.name || file !== module.moduleId) continue
      this.sessions.delete(session)
      isReplay ||= session.isReplay
      await session.close(module.state() === 'passed' && !isRetried)
    }
    return { isReplay }
  }

  async endRun(): Promise<void> {
    await this.settle()
    if (!this.vitest.config.watch) return
    // What the caches spared this run is readied for the first edit.
    launchAhead(this.planned.map((own) => own.engine))
    void this.services.compiler.warmUp()
  }

  private async settle(): Promise<void> {
    this.isRunning = false
    await Promise.all([...this.sessions.keys()].map((session) => session.close(false)))
    this.sessions.clear()
    this.services.endRun()
    for (const { results } of this.packages.values()) results?.prune()
  }

  private addPackage(options: ResolvedOptions, project: TestProject): TestPackage {
    const testPackage = new TestPackage(options, project, this.services.compiler)
    this.packages.set(options, testPackage)
    if (this.vitest.config.watch)
      followChanges(this.vitest, testPackage.files, () => this.projectsOf(testPackage))
    return testPackage
  }

  private projectsOf(testPackage: TestPackage): EngineProject[] {
    return [...this.projects.values()].filter((own) => own.testPackage === testPackage)
  }

  private openSession(request: SessionRequest): void {
    // Vitest reports a file's end later than this, and the next file would get a new, cold worker meanwhile.
    for (const [session, { channel }] of this.sessions) if (channel === request.leaves) session.release()
    const venue = this.projects.get(request.project)!
    // Vitest 5 has a second project of each engine, for benchmarks.
    const peers = new Map(this.projectsOf(venue.testPackage).map((own) => [own.spec, own]))
    peers.delete(venue.spec)
    const surroundings = {
      venue,
      peers: [...peers.values()],
      storedFiles: this.storedFiles,
      isListing: !this.isRunning,
      say: (message: string) => this.services.say(message),
      onCancel: (listener: () => void) => this.vitest.onCancel(listener),
    }
    this.sessions.set(new Session(surroundings, request.file, request.channel), request)
  }

  private async close(): Promise<void> {
    await this.settle()
    this.hub.close()
    await this.services.close()
  }
}
