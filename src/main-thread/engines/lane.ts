import type { Remote } from 'comlink'
import type { WorkerApi, WorkerEvent } from '../../../protocol.ts'
import { Port } from '../../shared/port.ts'

/** One worker of an engine, which runs one test file at a time. */
export class Lane {
  readonly api: Remote<WorkerApi>
  /** Why the worker is gone, once it is. */
  death: string | undefined
  onEvent: (event: WorkerEvent) => void = () => {}
  private readonly port: Port<WorkerEvent>
  private readonly terminate: () => void

  constructor(send: (message: unknown) => void, terminate: () => void) {
    this.port = new Port(send)
    this.port.onEvent = (event) => (event.event === 'died' ? this.end(event.reason) : this.onEvent(event))
    this.api = this.port.wrap()
    this.terminate = terminate
  }

  receive(message: unknown): void {
    this.port.receive(message)
  }

  end(reason: string): void {
    if (this.death) return
    this.death = reason
    this.port.close()
    this.terminate()
    this.onEvent({ event: 'died', reason })
  }
}

/** Where workers live: a browser's page, or this process. */
export interface Host {
  description: string
  benchmarkWarning?: string
  /** Waits for anything that could show otherwise. */
  isAlive(): Promise<boolean>
  spawn(): Lane
  close(): Promise<void>
}
