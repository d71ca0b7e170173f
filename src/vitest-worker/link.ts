import { randomUUID } from 'node:crypto'
import type { Remote } from 'comlink'
import type { SessionApi, SessionEvent, SessionRequest } from '../../protocol.ts'
import { ThreadPort } from '../shared/thread-port.ts'

export interface Link {
  session: Remote<SessionApi>
  port: ThreadPort<SessionEvent>
}

/** What the orchestrator provides to each of its projects. */
export interface Address {
  hub: string
  project: string
}

let latest: { channel: string; port: Link['port'] } | undefined

/** Asks the orchestrator for a session. A worker runs one file at a time, so the one before is over. */
export async function connect({ hub, project }: Address, file: string): Promise<Link> {
  latest?.port.close()
  const channel = randomUUID()
  const port = new ThreadPort<SessionEvent>(channel)
  const hubPort = new ThreadPort<SessionRequest>(hub)
  await new Promise((listening) => {
    port.onEvent = listening
    hubPort.emit({ event: 'open', channel, project, file, leaves: latest?.channel })
  })
  hubPort.close()
  latest = { channel, port }
  return { port, session: port.wrap() }
}
