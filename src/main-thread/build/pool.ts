import { availableParallelism } from 'node:os'
import { Worker } from 'node:worker_threads'
import type { BuildRequest } from '../../../protocol.ts'
import { withDeadline } from '../../shared/deadline.ts'
import { timed } from '../../shared/debug.ts'
import { fatal, messageOf } from '../../shared/errors.ts'
import type { Build } from '../../shared/artifact.ts'

const MAX_WORKERS = Math.max(1, Math.min(6, availableParallelism() - 1))
/** Starting and warming up a compiler costs about as much as this many files. */
const FILES_PER_WORKER = 12
/** A transform's modules cannot be unloaded, so a worker's memory only grows. */
const BUILDS_PER_WORKER = 500
const MAX_HANGS_IN_A_ROW = 2
const TIMEOUT = Number(process.env.VITEST_AS_COMPILE_TIMEOUT) || 60_000
const HANG = `it took more than ${TIMEOUT} ms. Look for a transform that never ends, or raise VITEST_AS_COMPILE_TIMEOUT`

interface Job {
  request: BuildRequest
  finish(build: Build | Promise<Build>): void
}

function ask(worker: Worker, request: BuildRequest): Promise<Build> {
  return new Promise((resolve, reject) => {
    for (const event of ['message', 'error', 'exit']) worker.removeAllListeners(event)
    worker.on('message', resolve)
    worker.on('error', (error) => reject(new Error(`the compiler's thread crashed: ${messageOf(error)}`)))
    worker.on('exit', (code) => reject(new Error(`the compiler's thread exited with code ${code}`)))
    worker.postMessage(request)
  })
}

/** Runs builds in threads that stay warm. A crash or a hang costs one file its build, and nothing more. */
export class CompilePool {
  private readonly queue: Job[] = []
  private readonly workers = new Map<Worker, { builds: number; busy: boolean }>()
  private hangs = 0

  build(request: BuildRequest): Promise<Build> {
    return new Promise((finish) => {
      this.queue.push({ request, finish })
      this.dispatch()
    })
  }

  /** Moves a file that Vitest is waiting for to the front. */
  hurry(file: string): void {
    const index = this.queue.findIndex((job) => job.request.file === file)
    if (index > 0) this.queue.unshift(...this.queue.splice(index, 1))
  }

  /** Gives builds a new chance after hangs. */
  forgive(): void {
    this.hangs = 0
  }

  close(): void {
    for (const { request, finish } of this.queue.splice(0)) finish(failed(request, 'the run was ended'))
    for (const worker of this.workers.keys()) this.retire(worker)
  }

  private dispatch(): void {
    while (this.queue.length > 0) {
      if (this.hangs >= MAX_HANGS_IN_A_ROW) {
        const { request, finish } = this.queue.shift()!
        finish(failed(request, `it was not tried, as ${this.hangs} files in a row hung the compiler`))
        continue
      }
      const idle = [...this.workers].find(([, { busy }]) => !busy)?.[0]
      const mayGrow = this.workers.size < Math.min(MAX_WORKERS, this.queue.length / FILES_PER_WORKER)
      if (!idle && !mayGrow) return
      const { request, finish } = this.queue.shift()!
      finish(this.run(idle ?? this.spawn(), request))
    }
  }

  private spawn(): Worker {
    const worker = new Worker(new URL('../../compile-thread/index.js', import.meta.url), { execArgv: [] })
    this.workers.set(worker, { builds: 0, busy: false })
    worker.once('online', () => worker.unref())
    return worker
  }

  private retire(worker: Worker): void {
    this.workers.delete(worker)
    void worker.terminate()
  }

  private async run(worker: Worker, request: BuildRequest): Promise<Build> {
    const state = this.workers.get(worker)!
    state.busy = true
    try {
      const build = await timed(
        `compiling ${request.file}`,
        withDeadline(ask(worker, request), TIMEOUT, HANG),
      )
      this.hangs = 0
      worker.once('exit', () => this.workers.delete(worker))
      if (++state.builds >= BUILDS_PER_WORKER) this.retire(worker)
      return build
    } catch (error) {
      if (messageOf(error) === HANG) this.hangs++
      this.retire(worker)
      return failed(request, messageOf(error))
    } finally {
      state.busy = false
      this.dispatch()
    }
  }
}

function failed({ file }: BuildRequest, reason: string): Build {
  return { inputs: {}, failure: fatal(`Cannot compile ${file}: ${reason}.`, 'CompileError') }
}
