import { BroadcastChannel } from 'node:worker_threads'
import { Port } from './port.ts'

/** A port between Vitest's main thread and one of its workers, which find each other by a name. */
export class ThreadPort<Event extends { event: string }> extends Port<Event> {
  private readonly channel: BroadcastChannel

  constructor(name: string) {
    const channel = new BroadcastChannel(name)
    super((message) => channel.postMessage(message))
    this.channel = channel
    channel.onmessage = (message) => this.receive((message as { data: unknown }).data)
    channel.unref()
  }

  override close(): void {
    super.close()
    this.channel.close()
  }
}
