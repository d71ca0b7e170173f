// Nothing tells when a web worker has run its last line, so its counts could not be collected in time.
import type { PlainError } from '../shared/shipped.ts'
import { fault, realm } from './realm.ts'

const CHANNEL = 'vitest-browser-assemblyscript faults'

/** An error in a worker reaches no test by itself, so the test file is told too. */
export function refuseWorker(file: string): never {
  const message = `The AssemblyScript coverage of ${file} cannot be taken in a web worker. Leave this test out of runs with --coverage.`
  const error: PlainError = { name: 'Error', message, stack: `Error: ${message}` }
  new BroadcastChannel(CHANNEL).postMessage(error)
  return fault(error)
}

/** Only in a browser: an open channel would keep a Node process alive. */
export function listenToWorkers(): void {
  if (globalThis.process?.versions?.node) return
  new BroadcastChannel(CHANNEL).onmessage = ({ data }) => void realm.faults.push(data)
}
