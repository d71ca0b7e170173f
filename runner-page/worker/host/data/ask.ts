// WASM cannot await, so the worker blocks until Node has answered.
import type { DataAnswer, DataContent, DataQuestion } from '../../../../protocol.ts'
import { fromBase64 } from '../../../base64.ts'

/** The `node` engine has no `XMLHttpRequest`, and gives its workers this instead. */
declare const askMainThread: (channel: string, question: DataQuestion) => DataAnswer

function download(url: string): Uint8Array {
  const request = new XMLHttpRequest()
  request.open('GET', url, false)
  request.responseType = 'arraybuffer'
  request.send()
  if (request.status !== 200) throw new Error(`the server answered with status ${request.status}`)
  return new Uint8Array(request.response)
}

export function ask(address: string, question: DataQuestion): DataAnswer {
  if (typeof askMainThread === 'function') return askMainThread(address, question)
  const answer = download(`${address}?${encodeURIComponent(JSON.stringify(question))}`)
  return JSON.parse(new TextDecoder().decode(answer))
}

export function bytesOf(content: DataContent): Uint8Array {
  if ('bytes' in content) return content.bytes
  return 'url' in content ? download(content.url) : fromBase64(content.base64)
}
