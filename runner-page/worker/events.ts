import type { WorkerEvent } from '../../protocol.ts'

/** On the worker's own port, which delivers even if this thread then hangs. */
export const emit = (event: WorkerEvent): void => postMessage(event)
