import { parentPort } from 'node:worker_threads'
import type { BuildRequest } from '../../protocol.ts'
import { build } from './build.ts'
import { loadToolchain } from './toolchain.ts'

// A rejection is left unhandled on purpose: it ends the thread, and the queue reports that.
parentPort!.on('message', async (request: BuildRequest) => {
  await loadToolchain(request.root)
  parentPort!.postMessage('compiling')
  parentPort!.postMessage(await build(request))
})
