import { once } from 'node:events'
import { WebSocket } from 'ws'

export type SendCommand = <Result>(method: string, params: object) => Promise<Result>

interface Reply {
  type: 'success' | 'error' | 'event'
  id?: number
  result?: unknown
  error?: string
  message?: string
}

/** A WebDriver BiDi client that sends commands and ignores events. */
export async function connectBidi(url: string): Promise<SendCommand> {
  const socket = new WebSocket(url, { perMessageDeflate: false })
  const waiting = new Map<number | undefined, (reply: Reply) => void>()
  let lastId = 0
  const lost: Reply = { type: 'error', error: 'connection lost', message: 'the browser closed its socket' }

  socket.on('message', (data) => {
    const reply: Reply = JSON.parse(String(data))
    waiting.get(reply.id)?.(reply)
  })
  // 'close' follows every error.
  socket.on('error', () => {})
  socket.on('close', () => waiting.forEach((settle) => settle(lost)))
  await once(socket, 'open')

  return async <Result>(method: string, params: object) => {
    const id = ++lastId
    const reply = await new Promise<Reply>((resolve) => {
      waiting.set(id, resolve)
      socket.send(JSON.stringify({ id, method, params }), (error) => error && resolve(lost))
    })
    waiting.delete(id)
    if (reply.type === 'error') throw new Error(`${reply.message} (${method}: ${reply.error})`)
    return reply.result as Result
  }
}
