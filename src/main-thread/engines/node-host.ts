import { Worker } from 'node:worker_threads'
import { messageOf } from '../../shared/errors.ts'
import { type Host, Lane } from './lane.ts'

/** The `node` engine: the browsers' worker, in a thread of this process. */
export class NodeHost implements Host {
  readonly description = `Node.js ${process.versions.node}`
  private readonly lanes = new Set<Lane>()

  async isAlive(): Promise<boolean> {
    return true
  }

  spawn(): Lane {
    const worker = new Worker(new URL('../../node-engine/index.js', import.meta.url), { execArgv: [] })
    const lane: Lane = new Lane(
      (message) => worker.postMessage(message),
      () => void (this.lanes.delete(lane) && worker.terminate()),
    )
    worker.on('message', (message) => lane.receive(message))
    worker.on('error', (error) => lane.end(`The worker crashed: ${messageOf(error)}`))
    worker.on('exit', (code) => lane.end(`The worker was closed, with exit code ${code}`))
    this.lanes.add(lane)
    return lane
  }

  async close(): Promise<void> {
    for (const lane of this.lanes) lane.end('The run was ended')
  }
}
