import { availableParallelism } from 'node:os'
import type { BuildRequest } from '../../../protocol.ts'
import type { Build } from '../../shared/artifact.ts'
import { timed } from '../../shared/debug.ts'
import { fatal, messageOf } from '../../shared/errors.ts'
import { CompileHang, CompileThread } from './compile-thread.ts'

const MAX_THREADS = Math.max(1, Math.min(6, availableParallelism() - 1))
/** Starting and warming up a compiler costs about as much as this many files. */
const FILES_PER_THREAD = 12
/** A transform's modules cannot be unloaded, so a thread's memory only grows. */
const BUILDS_PER_THREAD = 500
const MAX_HANGS_IN_A_ROW = 2
/** asc gets faster over about this many builds, or this long. */
const WARM = { builds: 8, milliseconds: 5000 }

interface Job {
  request: BuildRequest
  ascVersion: string
  verb: string
  finish(build: Build | Promise<Build>): void
}

/** Runs builds in a few threads that stay warm. A crash or a hang costs one file its build, and nothing more. */
export class CompileQueue {
  private readonly waiting: Job[] = []
  private threads: CompileThread[] = []
  /** By root, so that one package's transform does not cost the others their builds. */
  private readonly hangs = new Map<string, number>()
  private isClosed = false

  /** `verb` is for the debug log. */
  build(request: BuildRequest, ascVersion: string, verb = 'compiling'): Promise<Build> {
    return new Promise((finish) => {
      this.waiting.push({ request, ascVersion, verb, finish })
      this.dispatch()
    })
  }

  /** Builds a request a few times, for nothing but to have V8 optimise asc. It stops as soon as there is real work. */
  async warmUp(request: BuildRequest, ascVersion: string): Promise<void> {
    const isWarm = ({ builds, versions }: CompileThread): boolean =>
      builds >= WARM.builds && versions.has(ascVersion)
    const isIdle = (): boolean => this.waiting.length === 0 && !this.threads.some(({ isBusy }) => isBusy)
    const deadline = performance.now() + WARM.milliseconds
    while (!this.isClosed && isIdle() && !this.threads.some(isWarm) && performance.now() < deadline) {
      const build = await this.build(request, ascVersion, 'warming up on')
      if ('failure' in build) return
    }
  }

  /** Moves a request to the front, if it is still waiting. */
  hurry(request: BuildRequest): void {
    const index = this.waiting.findIndex((job) => job.request === request)
    if (index > 0) this.waiting.unshift(...this.waiting.splice(index, 1))
  }

  /** Gives builds a new chance after hangs. */
  forgive(): void {
    this.hangs.clear()
  }

  close(): void {
    this.isClosed = true
    for (const { request, finish } of this.waiting.splice(0)) finish(failed(request, 'the run was ended'))
    for (const thread of this.threads) thread.end()
  }

  private dispatch(): void {
    for (let job; (job = this.waiting[0]); this.waiting.shift()) {
      const hangs = this.hangs.get(job.request.root) ?? 0
      if (hangs >= MAX_HANGS_IN_A_ROW) {
        job.finish(failed(job.request, `it was not tried, as ${hangs} files in a row hung the compiler`))
        continue
      }
      const thread = this.threadFor(job)
      if (!thread) return
      job.finish(this.run(thread, job))
    }
  }

  private threadFor({ ascVersion }: Job): CompileThread | undefined {
    this.threads = this.threads.filter(({ hasEnded }) => !hasEnded)
    const idle = this.threads.filter(({ isBusy }) => !isBusy)
    if (idle.length > 0) return idle.find(({ versions }) => versions.has(ascVersion)) ?? idle[0]
    if (this.threads.length >= Math.min(MAX_THREADS, this.waiting.length / FILES_PER_THREAD)) return undefined
    this.threads.push(new CompileThread())
    return this.threads.at(-1)
  }

  private async run(thread: CompileThread, { request, ascVersion, verb }: Job): Promise<Build> {
    const { root, file } = request
    thread.isBusy = true
    thread.versions.add(ascVersion)
    try {
      const build = await timed(`${verb} ${file}`, thread.build(request))
      this.hangs.delete(root)
      if (thread.builds >= BUILDS_PER_THREAD) thread.end()
      return build
    } catch (error) {
      if (error instanceof CompileHang) this.hangs.set(root, (this.hangs.get(root) ?? 0) + 1)
      thread.end()
      return failed(request, messageOf(error))
    } finally {
      thread.isBusy = false
      this.dispatch()
    }
  }
}

function failed({ file }: BuildRequest, reason: string): Build {
  return { inputs: {}, failure: fatal(`Cannot compile ${file}: ${reason}.`, 'CompileError') }
}
