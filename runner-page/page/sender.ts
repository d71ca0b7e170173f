import type { Envelope } from '../../protocol.ts'

const FLUSH_DELAY = 5

/** A socket message costs more than a small test, so events wait a moment for company. An answer goes at once. */
export function createSender(socket: WebSocket): (lane: number, message: object) => void {
  const waiting: Envelope[] = []
  let timer: number | undefined

  function flush(): void {
    clearTimeout(timer)
    timer = undefined
    socket.send(JSON.stringify(waiting.splice(0)))
  }

  return (lane, message) => {
    waiting.push({ lane, message })
    if ('event' in message) timer ??= setTimeout(flush, FLUSH_DELAY)
    else flush()
  }
}
