import { BroadcastChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads'
import type { DataAnswer, DataQuestion } from '../../protocol.ts'

/** Blocks this thread until the main thread has put its answer on the channel, and has raised the signal. */
export function askMainThread(name: string, question: DataQuestion): DataAnswer {
  const channel = new BroadcastChannel(name)
  try {
    const signal = new Int32Array(new SharedArrayBuffer(4))
    channel.postMessage({ question, signal })
    Atomics.wait(signal, 0, 0)
    return receiveMessageOnPort(channel as unknown as MessagePort)!.message
  } finally {
    channel.close()
  }
}
