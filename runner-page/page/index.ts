import { expose } from 'comlink'
import type { Envelope, PageApi, WorkerEvent } from '../../protocol.ts'
import { hold } from './blobs.ts'
import { hideMarkup, showMarkup } from './markup.ts'
import { createSender } from './sender.ts'
import type { View } from './view.ts'

// The page relays between Node and its workers. Node decides everything, even when a worker must go.

const PAGE_LANE = 0
const socket = new WebSocket(`ws://${location.host}${location.pathname}${location.search}`)
const send = createSender(socket)
const workers = new Map<number, Worker>()
const toPage = new EventTarget()

// A bare Firefox quits once its page has loaded, and an image that never arrives keeps it from that.
if (location.hash === '#hold') document.body.append(Object.assign(new Image(), { src: 'hold' }))

let loadingView: Promise<View> | undefined
/** Only a headed run pays for it. */
const view = (): Promise<View> =>
  (loadingView ??= import('./view.ts').then(
    ({ View }) => new View((test) => send(PAGE_LANE, { event: 'rerun', test })),
  ))

const api: PageApi = {
  spawn(lane) {
    const worker = new Worker(new URL('worker.js', location.href), {
      type: 'module',
      name: 'AssemblyScript tests',
    })
    workers.set(lane, worker)
    worker.addEventListener('message', ({ data }: MessageEvent<WorkerEvent>) => {
      if (data.event === 'canvas') void view().then((shown) => shown.showCanvas(data.image))
      else send(lane, data)
    })
    worker.addEventListener('error', ({ message }) => {
      const reason = message
        ? `The worker had an uncaught error: ${message}`
        : 'The worker could not be loaded'
      send(lane, { event: 'died', reason } satisfies WorkerEvent)
    })
  },
  terminate(lane) {
    workers.get(lane)?.terminate()
    workers.delete(lane)
  },
  showMarkup,
  hideMarkup,
  hold,
  showFile: async (file) => (await view()).showFile(file),
  showTest: async (test) => (await view()).showTest(test),
  waitForStart: async () => (await view()).waitForStart(),
}

expose(api, {
  postMessage: (message) => send(PAGE_LANE, message),
  addEventListener: toPage.addEventListener.bind(toPage),
  removeEventListener: toPage.removeEventListener.bind(toPage),
})

socket.addEventListener('message', ({ data }) => {
  const { lane, message }: Envelope = JSON.parse(data)
  if (lane === PAGE_LANE) toPage.dispatchEvent(new MessageEvent('message', { data: message }))
  else workers.get(lane)?.postMessage(message)
})

socket.addEventListener('close', () => {
  for (const lane of workers.keys()) api.terminate(lane)
})
