import type { TestProject } from 'vitest/node'
import type { AdapterSettings, LoadRequest } from '../../../protocol.ts'
import { debug } from '../../shared/debug.ts'
import { attempt } from '../../shared/inputs.ts'
import { readText } from '../../shared/read-text.ts'
import { enableCodeFrame } from '../../vitest-internals/main-thread/projects.ts'
import { updateMode } from '../../vitest-internals/main-thread/settings.ts'
import { findGlueWayOut } from '../build/glue-bundles.ts'
import type { Engine } from '../engines/engine.ts'
import type { EngineSpec } from '../options/engine-specs.ts'
import type { Server } from '../server/server.ts'
import { LiveRunner } from '../session/live-runner.ts'
import { type Program, createLoadRequest } from '../session/load-request.ts'
import { RecordedRunner, type Recording } from '../session/recorded-runner.ts'
import type { FileResults } from '../session/result-cache.ts'
import type { Venue } from '../session/venue.ts'
import type { Services } from './services.ts'
import { adapterSettings, runSettings } from './settings.ts'
import type { TestPackage } from './test-package.ts'

/** The Vitest project of one engine in one package. */
export class EngineProject implements Venue {
  readonly project: TestProject
  readonly spec: EngineSpec
  readonly testPackage: TestPackage
  readonly engine: Engine
  private readonly services: Services

  constructor(project: TestProject, spec: EngineSpec, testPackage: TestPackage, services: Services) {
    this.project = project
    this.spec = spec
    this.testPackage = testPackage
    this.services = services
    this.engine = services.engines.find(spec, testPackage.root)
    // Only an imports module is given the canvas.
    if (testPackage.options.imports) this.engine.needsPictures = true
  }

  get engineName(): string {
    return this.spec.name
  }

  /** A replay is of no use to someone who debugs or updates snapshots. */
  get mayReplay(): boolean {
    return (
      Boolean(this.testPackage.results) && !this.engine.isHeaded && updateMode(this.project.vitest) !== 'all'
    )
  }

  /** Prepares for a file that Vitest will ask for. A wrong guess at its pictures costs a second browser, and no verdict. */
  expect(file: string): void {
    this.testPackage.files.buildAhead(file, this.spec)
    this.engine.needsPictures ||= attempt(() => readText(file))?.includes('markup(') ?? false
  }

  isSource(file: string): boolean {
    return this.testPackage.files.hasInSourceTests(file)
  }

  async programFor(file: string): Promise<Program> {
    const { root, files, seed, options } = this.testPackage
    const [build, imports] = await Promise.all([files.build(file, this.spec), files.imports?.get()])
    if ('failure' in build) throw Object.assign(new Error(build.failure.message), { failure: build.failure })
    if (imports && 'error' in imports) throw new Error(imports.error)
    const { artifact } = build
    const { memory, requireAssertions, wasi } = options
    const settings = runSettings(this.project, this.engine, { seed, memory, requireAssertions, wasi })
    const glue = await files.glue.get(artifact)
    const wayOut = this.mayReplay && imports?.wayOut()
    const glueWayOut = this.mayReplay && (await findGlueWayOut(artifact, glue))
    const unfollowed = wayOut
      ? `the imports module ${wayOut}`
      : glueWayOut
        ? `its JavaScript ${glueWayOut}`
        : undefined
    return { root, file, artifact, importsCode: imports?.code, glueCode: glue?.code, settings, unfollowed }
  }

  runnerFor(program: Program, recording: Recording | undefined): RecordedRunner {
    const { engine, services, project, testPackage } = this
    const server = (): Promise<Server> => services.server()
    const browser = this.spec.engine === 'node' ? undefined : { server, page: () => engine.page() }
    const data = program.artifact.readsFiles ? testPackage.data.linkFor(program.file, recording) : undefined
    const request = async (): Promise<LoadRequest> => ({
      ...(await createLoadRequest(program, project.name, server)),
      dataAddress: await data?.open(browser),
    })
    return new RecordedRunner(new LiveRunner(engine, request, () => data?.close()), engine, recording)
  }

  resultsFor(program: Program): FileResults | undefined {
    const { results, files, data } = this.testPackage
    if (!this.mayReplay || files.isBench(program.file)) return undefined
    if (program.unfollowed)
      return void debug(`the results of ${program.file} are not cached: ${program.unfollowed}`)
    const { read, write } = results!.of(program, {
      spec: this.spec,
      fingerprint: () => this.engine.fingerprint(),
    })
    return { write, read: () => read().then((found) => (data.areCurrent(found?.reads) ? found : undefined)) }
  }

  adapterSettings(): AdapterSettings {
    return adapterSettings(this.project, this.engineName, this.engine.isHeaded)
  }

  reserve(): Promise<() => void> {
    return this.engine.reserve()
  }

  beforeTests(): Promise<void> {
    return this.services.debugPage.beforeTests(this.engine)
  }

  recordCoverage({ file, artifact }: Program, counts: Record<number, number>): void {
    if (!artifact.counters) return
    this.testPackage.coverage.record(
      { project: this.project.name, testFile: file },
      artifact.counters,
      counts,
    )
  }

  enableCodeFrame(file: string): void {
    enableCodeFrame(this.project, file)
  }
}
