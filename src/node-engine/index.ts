// Gives a Node thread the little of a web worker's scope that the runner's worker uses.
import { pathToFileURL } from 'node:url'
import { parentPort } from 'node:worker_threads'
import type { WorkerEvent } from '../../protocol.ts'
import { packagePath } from '../shared/package.ts'
import { askMainThread } from './ask-main-thread.ts'

const scope = new EventTarget()
Object.assign(globalThis, {
  postMessage: parentPort!.postMessage.bind(parentPort),
  askMainThread,
  addEventListener: scope.addEventListener.bind(scope),
  removeEventListener: scope.removeEventListener.bind(scope),
})
// Through the port, since the thread's own error event would overtake the results before it.
process.on('uncaughtException', (error) =>
  postMessage({ event: 'died', reason: `The worker had an uncaught error: ${error}` } satisfies WorkerEvent),
)
process.on('unhandledRejection', (reason) =>
  scope.dispatchEvent(Object.assign(new Event('unhandledrejection'), { reason })),
)

await import(pathToFileURL(packagePath('dist/runner-page/worker.js')).href)
// Messages wait in the port until it has a listener.
parentPort!.on('message', (data) => scope.dispatchEvent(Object.assign(new Event('message'), { data })))
