import { randomUUID } from 'node:crypto'
import { dirname, resolve } from 'node:path'
import { BroadcastChannel } from 'node:worker_threads'
import type { DataAnswer, DataContent, DataQuestion, PageApi } from '../../../protocol.ts'
import { messageOf } from '../../shared/errors.ts'
import { hash } from '../../shared/hash.ts'
import { relativePath } from '../../shared/paths.ts'
import { detectEncoding } from '../../shared/read-text.ts'
import type { Server } from '../server/server.ts'
import { type DataFiles, type Lookup, hashOf } from './data-files.ts'

/** Up to this size a file goes in the answer itself, which saves three round trips. */
const SMALL_FILE = 16 * 1024

export interface Browser {
  server(): Promise<Pick<Server, 'publish' | 'withdraw'>>
  page(): Promise<{ page: Pick<PageApi, 'hold'> }>
}

type Send = (bytes: Uint8Array, lookup: Lookup, version: string) => Promise<DataContent>

/** Answers the questions of one test file in one engine, for as long as that file runs. */
export class DataLink {
  private readonly files: DataFiles
  private readonly testFile: string
  private readonly onFound: (lookup: Lookup, hash: string) => void
  private readonly name = randomUUID()
  private opening: Promise<string> | undefined
  private shut: (() => void) | undefined
  private isClosed = false

  constructor(files: DataFiles, testFile: string, onFound: DataLink['onFound']) {
    this.files = files
    this.testFile = testFile
    this.onFound = onFound
  }

  /** Returns the address for the worker. The `node` engine has no `browser`. */
  async open(browser: Browser | undefined): Promise<string> {
    const address = await (this.opening ??= browser ? this.openRoute(browser) : this.openChannel())
    if (this.isClosed) this.close()
    return address
  }

  close(): void {
    this.isClosed = true
    this.shut?.()
    this.shut = undefined
  }

  /** The worker waits for an answer, so every error becomes one. */
  private async answer(question: () => DataQuestion, send: Send): Promise<DataAnswer> {
    try {
      const { kind, path, relativeTo } = question()
      const { root } = this.files
      const file = resolve(relativeTo === 'root' ? root : dirname(this.testFile), path)
      const lookup: Lookup = `${kind === 'list' ? kind : 'read'}:${relativePath(root, file)}`
      const found = this.files.find(lookup)
      const version = hashOf(found)
      this.onFound(lookup, version)
      if (!('bytes' in found)) return found
      return { content: await send(found.bytes, lookup, version), encoding: detectEncoding(found.bytes) }
    } catch (error) {
      return { fault: messageOf(error) }
    }
  }

  private async openChannel(): Promise<string> {
    const channel = new BroadcastChannel(this.name)
    // A small buffer of Node's is a view of a pool, all of which would be sent along.
    const send: Send = async (bytes) => ({
      bytes: bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes),
    })
    channel.onmessage = async (message) => {
      const { question, signal } = (message as { data: { question: DataQuestion; signal: Int32Array } }).data
      const answer = await this.answer(() => question, send)
      if (this.isClosed) return
      channel.postMessage(answer)
      Atomics.store(signal, 0, 1)
      Atomics.notify(signal, 0)
    }
    channel.unref()
    this.shut = () => channel.close()
    return this.name
  }

  private async openRoute(browser: Browser): Promise<string> {
    const server = await browser.server()
    const send: Send = async (bytes, lookup, version) => {
      if (bytes.length <= SMALL_FILE) return { base64: Buffer.from(bytes).toString('base64') }
      const folder = randomUUID()
      const file = { type: 'application/octet-stream', content: () => bytes }
      const url = `${server.publish(folder, 'data', { file })}file`
      try {
        return { url: await (await browser.page()).page.hold(hash(this.files.fileOf(lookup)), version, url) }
      } finally {
        server.withdraw(folder)
      }
    }
    const content = async (query: string): Promise<string> =>
      JSON.stringify(await this.answer(() => JSON.parse(decodeURIComponent(query)), send))
    this.shut = () => server.withdraw(this.name)
    return `${server.publish(this.name, 'data', { ask: { type: 'application/json', content } })}ask`
  }
}
