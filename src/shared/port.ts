import { type Endpoint, type Remote, expose, wrap } from 'comlink'

type Listener = (event: { data: unknown }) => void

/** One end of any message channel. It carries Comlink's calls, and events that need no answer. */
export class Port<Event extends { event: string } = never> {
  onEvent: (event: Event) => void = () => {}
  private readonly listeners = new Set<Listener>()
  private send: (message: unknown) => void

  constructor(send: (message: unknown) => void) {
    this.send = send
  }

  receive(message: unknown): void {
    if ('event' in (message as object)) this.onEvent(message as Event)
    else for (const listener of this.listeners) listener({ data: message })
  }

  emit(event: Event): void {
    this.send(event)
  }

  wrap<Api>(): Remote<Api> {
    return wrap<Api>(this.endpoint())
  }

  expose(api: object): void {
    expose(api, this.endpoint())
  }

  /** Comlink still says goodbye when a proxy is collected, which a closed channel would answer by throwing. */
  close(): void {
    this.send = () => {}
    this.onEvent = () => {}
    this.listeners.clear()
  }

  private endpoint(): Endpoint {
    return {
      postMessage: (message) => this.send(message),
      addEventListener: (_, listener) => void this.listeners.add(listener as unknown as Listener),
      removeEventListener: (_, listener) => void this.listeners.delete(listener as unknown as Listener),
    }
  }
}
