// Gives a Node thread the little of a web worker's scope that the runner's worker uses.
import { pathToFileURL } from 'node:url'
import { parentPort } from 'node:worker_threads'
import { packagePath } from '../package.ts'

const scope = new EventTarget()
Object.assign(globalThis, {
  postMessage: parentPort!.postMessage.bind(parentPort),
  addEventListener: scope.addEventListener.bind(scope),
  removeEventListener: scope.removeEventListener.bind(scope),
})
process.on('unhandledRejection', (reason) =>
  scope.dispatchEvent(Object.assign(new Event('unhandledrejection'), { reason })),
)

await import(pathToFileURL(packagePath('dist/runner-page/worker.js')).href)
// Messages wait in the port until it has a listener.
parentPort!.on('message', (data) => scope.dispatchEvent(Object.assign(new Event('message'), { data })))
