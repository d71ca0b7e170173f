import { spawn } from 'node:child_process'
import { join } from 'node:path'
import type { Readable, Writable } from 'node:stream'
import { boundsCheckArgs } from '../launch/drivers/bounds-checks.ts'
import { UNWANTED_FEATURES } from '../launch/drivers/chromium-args.ts'
import type { DrivenPage, Launch } from '../launch/drivers/driver.ts'

// prettier-ignore
const SWITCHES = [
  '--headless', '--no-startup-window', '--remote-debugging-pipe', '--lang=en-US',
  // As under Playwright. The sandbox does not start as root, nor where user namespaces are restricted.
  '--no-sandbox', '--disable-dev-shm-usage', '--enable-unsafe-swiftshader',
  // No first-run work, and no traffic of the browser's own.
  '--no-first-run', '--password-store=basic', '--disable-background-networking', '--disable-breakpad',
  '--disable-component-extensions-with-background-pages', '--disable-component-update', '--disable-default-apps',
  '--disable-extensions', '--disable-field-trial-config', '--disable-sync', '--metrics-recording-only',
  `--disable-features=${UNWANTED_FEATURES.join(',')}`,
  // Three processes fewer. The page still has its own.
  '--in-process-gpu', '--no-unsandboxed-zygote', '--enable-features=NetworkServiceInProcess2',
  // A busy or hidden page runs at full speed, and is never stopped by the browser.
  '--disable-background-timer-throttling', '--disable-backgrounding-occluded-windows', '--disable-hang-monitor',
  '--disable-ipc-flooding-protection', '--disable-renderer-backgrounding',
]

interface Reply {
  id?: number
  result?: unknown
  error?: { message: string }
}

/** The DevTools protocol on a pair of pipes, where a zero byte ends each message. The scope notices a browser's end. */
function connect(
  input: Writable,
  output: Readable,
): <Result>(method: string, params?: object) => Promise<Result> {
  const waiting = new Map<number | undefined, (reply: Reply) => void>()
  let unfinished = ''
  for (const pipe of [input, output]) pipe.on('error', () => {})
  output.setEncoding('utf8').on('data', (text: string) => {
    const messages = (unfinished + text).split('\0')
    unfinished = messages.pop()!
    for (const reply of messages.map((message): Reply => JSON.parse(message))) waiting.get(reply.id)?.(reply)
  })

  return async <Result>(method: string, params?: object) => {
    const id = waiting.size + 1
    input.write(`${JSON.stringify({ id, method, params })}\0`)
    const { result, error } = await new Promise<Reply>((answer) => waiting.set(id, answer))
    if (error) throw new Error(`${error.message} (${method})`)
    return result as Result
  }
}

/** Loading Playwright would take longer than starting Chromium, and it would be sent a copy of every message. */
export async function startChromium({
  installation,
  env,
  scope,
}: Launch): Promise<Omit<DrivenPage, 'screenshot'>> {
  const args = [
    ...SWITCHES,
    ...boundsCheckArgs(installation),
    `--user-data-dir=${join(scope.directory, 'profile')}`,
  ]
  const chromium = spawn(installation.executablePath!, args, {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe', 'pipe'],
  })
  scope.adopt(chromium)
  const send = connect(chromium.stdio[3] as Writable, chromium.stdio[4] as Readable)
  const { product } = await send<{ product: string }>('Browser.getVersion')
  return {
    version: `Chromium ${product.split('/')[1]}`,
    open: (url) => send('Target.createTarget', { url }),
  }
}
