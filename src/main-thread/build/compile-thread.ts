import { Worker } from 'node:worker_threads'
import type { BuildRequest } from '../../../protocol.ts'
import type { Build } from '../../shared/artifact.ts'
import { messageOf } from '../../shared/errors.ts'

const TIMEOUT = Number(process.env.VITEST_AS_COMPILE_TIMEOUT) || 60_000
const LOAD_TIMEOUT = Math.max(TIMEOUT, 120_000)

export class CompileHang extends Error {}

/** One thread that runs asc, a file at a time. It is of no use after a build has rejected. */
export class CompileThread {
  /** The versions of asc that it has loaded and warmed up. */
  readonly versions: Set<string> = new Set()
  builds = 0
  isBusy = false
  hasEnded = false
  private readonly worker = new Worker(new URL('../../compile-thread/index.js', import.meta.url), {
    execArgv: [],
    // Twice the default: most programs are then garbage before the collector first meets them.
    resourceLimits: { maxYoungGenerationSizeMb: 96 },
  })
  private job: { resolve(build: Build): void; reject(error: Error): void } | undefined
  private timer: NodeJS.Timeout | undefined

  constructor() {
    this.worker.on('message', (message: Build | 'compiling') => {
      if (message !== 'compiling') return this.job?.resolve(message)
      this.watch(
        TIMEOUT,
        `it took more than ${TIMEOUT} ms. Look for a transform that never ends, or raise VITEST_AS_COMPILE_TIMEOUT`,
      )
    })
    this.worker.on('error', (error) => this.fail(`the compiler's thread crashed: ${messageOf(error)}`))
    this.worker.on('exit', (code) => this.fail(`the compiler's thread exited with code ${code}`))
    this.worker.unref()
  }

  /** The file's clock starts when the thread says that it has loaded asc and begins to compile. */
  async build(request: BuildRequest): Promise<Build> {
    this.builds++
    try {
      return await new Promise<Build>((resolve, reject) => {
        this.job = { resolve, reject }
        this.watch(LOAD_TIMEOUT, `loading the compiler took more than ${LOAD_TIMEOUT} ms`)
        this.worker.postMessage(request)
      })
    } finally {
      clearTimeout(this.timer)
      this.job = this.timer = undefined
    }
  }

  end(): void {
    this.fail('the run was ended')
    void this.worker.terminate()
  }

  private fail(reason: string): void {
    this.hasEnded = true
    this.job?.reject(new Error(reason))
  }

  private watch(milliseconds: number, reason: string): void {
    clearTimeout(this.timer)
    // If this thread was the slow one, the build is waiting to be read.
    const expire = (): void => void (this.timer === timer && this.job?.reject(new CompileHang(reason)))
    const timer = (this.timer = setTimeout(() => setImmediate(expire), milliseconds))
  }
}
