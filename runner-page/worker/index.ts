import { expose } from 'comlink'
import type { WorkerApi } from '../../protocol.ts'
import { messageOf } from './errors.ts'
import { answer, emit } from './events.ts'
import { loadProgram } from './program.ts'
import { TestFile } from './test-file.ts'

/** Engines free dead memories, and report asynchronous errors, only between tasks. */
const BYTES_BETWEEN_BREAKS = 64 * 2 ** 20

Object.assign(Error, { stackTraceLimit: 100 })

let file: TestFile | undefined
let bytesSinceBreak = 0

const api: WorkerApi = {
  async load(request) {
    file = new TestFile(await loadProgram(request))
    return file.discover()
  },

  async run(steps) {
    for (const step of steps) {
      const outcome = await file!.run(step)
      if ((bytesSinceBreak += file!.memoryUsed) > BYTES_BETWEEN_BREAKS) {
        bytesSinceBreak = 0
        await new Promise((resume) => setTimeout(resume))
      }
      emit({ event: 'outcome', outcome })
      // What comes next is then Vitest's to say: a retry, a bail, or the next test.
      if (outcome.failures.length > 0 || outcome.checks.length > 0 || outcome.skipped) return
    }
  },

  answer,
}

const die = (reason: string): void => emit({ event: 'died', reason })
addEventListener('unhandledrejection', ({ reason }) =>
  die(`The worker had an unhandled rejection: ${messageOf(reason)}`),
)
// A worker that closes itself would otherwise just fall silent.
globalThis.close = () => die('The worker was closed')

expose(api)
