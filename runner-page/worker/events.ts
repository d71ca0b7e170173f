import type { PropertyAnswer, PropertyQuestion, WorkerEvent } from '../../protocol.ts'

/** On the worker's own port, which delivers even if this thread then hangs. */
export const send = (event: WorkerEvent): void => postMessage(event)

let receiver = send
let resume: (answer: PropertyAnswer) => void

export const emit = (event: WorkerEvent): void => receiver(event)

/** Hands emitted events to `receive` instead of sending them, until the returned function is called. */
export function divert(receive: (event: WorkerEvent) => void): () => void {
  receiver = receive
  return () => void (receiver = send)
}

/** Waits until Node has called `answer`. */
export function ask(question: PropertyQuestion): Promise<PropertyAnswer> {
  send({ event: 'question', question })
  return new Promise((resolve) => (resume = resolve))
}

export const answer = (given: PropertyAnswer): void => resume(given)
