import { spawn, type ChildProcess } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import { killStrays, killTree } from './kill-tree.ts'
import { onProcessEnd } from './on-process-end.ts'

const OUTPUT_TAIL_LENGTH = 2000
const CLOSE_TIMEOUT = 2000
/** How long a dying process gets to deliver its last output. */
const LAST_WORDS_TIMEOUT = 100

/**
 * Owns the processes and the temporary directory of one browser, and ends them together.
 * Nothing in a throw-away profile is worth a graceful shutdown, so processes are killed outright.
 */
export class Scope {
  // A short name: Chromium puts a socket in here, and a socket's path is limited to about 100 bytes.
  readonly directory: string = mkdtempSync(join(tmpdir(), 'as-'))
  readonly timeout: number
  /** Whether our own process was told to end, after which no other browser may be started. */
  isInterrupted: boolean = false
  readonly #ended = new AbortController()
  readonly #running = new Set<number>()
  readonly #closers: Array<() => Promise<unknown>> = []
  readonly #cancelExitHook = onProcessEnd(() => {
    this.isInterrupted = true
    this.#end('it was closed')
    this.#removeDirectory()
  })
  #output = ''
  #closed: Promise<void> | undefined

  /** `timeout` bounds each supervised step, in milliseconds. As in Playwright, 0 means no limit. */
  constructor(timeout: number) {
    this.timeout = timeout
  }

  /** Aborted once the scope is closed or any of its processes has ended. */
  get signal(): AbortSignal {
    return this.#ended.signal
  }

  spawn(command: string, args: string[], env: NodeJS.ProcessEnv): ChildProcess {
    this.signal.throwIfAborted()
    const detached = process.platform !== 'win32'
    const child = spawn(command, args, { env, detached, stdio: ['ignore', 'pipe', 'pipe'] })
    this.adopt(child)
    return child
  }

  /** Takes charge of a child that leads its own process group. */
  adopt(child: ChildProcess): void {
    const { pid } = child
    child.on('error', (error) => this.#end(error.message))
    if (pid === undefined) return
    if (this.signal.aborted) return killTree(pid)
    this.#running.add(pid)
    child.stdout?.resume()
    child.stderr?.on('data', (chunk) => (this.#output = (this.#output + chunk).slice(-OUTPUT_TAIL_LENGTH)))
    child.on('exit', (code, signal) => {
      // Its group may live on, but Windows has no groups and may reuse the id at once.
      if (process.platform === 'win32') this.#running.delete(pid)
      this.#end(`${basename(child.spawnfile)} ended with ${signal ?? `exit code ${code}`}`)
    })
    // The pipes close only when every descendant has gone too.
    const gone = new Promise((resolve) => child.on('close', resolve))
    this.onClose(() => gone)
  }

  /** Adds work for `close` to wait for, within its time limit. */
  onClose(closer: () => Promise<unknown>): void {
    if (this.#closed) closer().catch(() => {})
    else this.#closers.push(closer)
  }

  /** Waits for `step`, but not past the timeout or the death of a process. Errors start with `failure`. */
  async supervise<T>(failure: string, step: Promise<T>): Promise<T> {
    let interrupt!: (reason: Error) => void
    const interrupted = new Promise<never>((_, reject) => (interrupt = reject))
    const onEnd = (): void => interrupt(this.signal.reason)
    const onTimeout = (): void =>
      interrupt(
        new Error(`no answer in ${this.timeout} ms. If it is only slow, raise launchOptions.timeout.`),
      )
    const timer = this.timeout > 0 ? setTimeout(onTimeout, this.timeout) : undefined
    if (this.signal.aborted) onEnd()
    this.signal.addEventListener('abort', onEnd)
    try {
      return await Promise.race([step, interrupted])
    } catch (error) {
      // A broken connection is often noticed just before the death that explains it.
      await delay(LAST_WORDS_TIMEOUT)
      const cause = this.signal.reason ?? error
      const output = this.#output.trim() && `\nIts last output:\n${this.#output.trim()}`
      throw new Error(`${failure}: ${cause instanceof Error ? cause.message : cause}${output}`)
    } finally {
      clearTimeout(timer)
      this.signal.removeEventListener('abort', onEnd)
    }
  }

  close(): Promise<void> {
    return (this.#closed ??= this.#close())
  }

  async #close(): Promise<void> {
    this.#end('it was closed')
    const closing = Promise.allSettled(this.#closers.map((closer) => closer()))
    let timer: NodeJS.Timeout | undefined
    await Promise.race([closing, new Promise((resolve) => (timer = setTimeout(resolve, CLOSE_TIMEOUT)))])
    clearTimeout(timer)
    this.#removeDirectory()
    this.#cancelExitHook()
  }

  #end(reason: string): void {
    this.#ended.abort(new Error(`${reason}.`))
    for (const pid of this.#running) killTree(pid)
    if (this.#running.size > 0) killStrays(this.directory)
    this.#running.clear()
  }

  #removeDirectory(): void {
    // A killed process can finish one more write. `rmSync`'s own retries do not list the directory again.
    for (let attempt = 0; attempt < 5; attempt++) {
      try {
        return rmSync(this.directory, { recursive: true, force: true, maxRetries: 2, retryDelay: 20 })
      } catch {
        continue
      }
    }
  }
}
