import type { DataQuestion, FolderEntry, TextEncoding } from '../../../../protocol.ts'
import { FatalError, messageOf } from '../../errors.ts'
import { ask, bytesOf } from './ask.ts'

/** Every test of the file sees these same bytes, so nothing may write to them. */
export interface DataFile {
  bytes: Uint8Array
  encoding: TextEncoding
}

type Reply = DataFile | { entries: FolderEntry[] } | { fault: string }

export interface Stopwatch {
  /** Does work that does not count towards the test's time. */
  exclude<T>(name: string, timeout: number, work: () => T): T
}

export const LOAD_TIMEOUT = 120_000

/** The data files of one test file. Each is loaded when a test first asks for it, and kept for the other tests. */
export class DataSource {
  private readonly address: string | undefined
  private readonly replies = new Map<string, Reply>()

  constructor(address: string | undefined) {
    this.address = address
  }

  read(path: string, relativeTo: DataQuestion['relativeTo'], clock: Stopwatch): DataFile {
    return this.get({ kind: 'read', path, relativeTo }, clock) as DataFile
  }

  list(path: string, clock: Stopwatch): FolderEntry[] {
    return (this.get({ kind: 'list', path, relativeTo: 'root' }, clock) as { entries: FolderEntry[] }).entries
  }

  private get(question: DataQuestion, clock: Stopwatch): Reply {
    const key = JSON.stringify(question)
    const path = JSON.stringify(question.path)
    // Which test is the first to read a file must not decide which test times out.
    const reply =
      this.replies.get(key) ?? clock.exclude(`Loading ${path}`, LOAD_TIMEOUT, () => this.load(question))
    this.replies.set(key, reply)
    if ('fault' in reply) throw new FatalError(`Cannot read ${path}: ${reply.fault}`)
    return reply
  }

  private load(question: DataQuestion): Reply {
    try {
      const answer = ask(this.address!, question)
      return 'content' in answer ? { bytes: bytesOf(answer.content), encoding: answer.encoding } : answer
    } catch (error) {
      throw new FatalError(
        `Cannot load ${JSON.stringify(question.path)} into the engine: ${messageOf(error)}`,
      )
    }
  }
}
