import { parentPort } from 'node:worker_threads'
import type { BuildRequest } from '../../protocol.ts'
import { build } from './build.ts'

// A rejection is left unhandled on purpose: it ends the thread, and the pool reports that.
parentPort!.on('message', async (request: BuildRequest) => parentPort!.postMessage(await build(request)))
