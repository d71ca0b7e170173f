import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import {
  TraceMap,
  generatedPositionFor,
  LEAST_UPPER_BOUND,
  originalPositionFor,
} from '@jridgewell/trace-mapping'
import { chromium } from 'playwright'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { WebSocket } from 'ws'
import { REPO, config, createProject, spec } from '../run.ts'
import { freePort } from '../support/free-port.ts'

const POLL = { timeout: 60_000 }
const env = { ...(process.env.DISPLAY && { DISPLAY: process.env.DISPLAY }) }
let display

beforeAll(async () => {
  if (env.DISPLAY || process.platform !== 'linux') return
  display = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1280x900x24'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  })
  env.DISPLAY = `:${String((await once(display.stdout, 'data'))[0]).trim()}`
})
afterAll(() => display?.kill())

/** What DevTools does: speaks its protocol to the worker, and keeps the events. */
async function attachDebugger(port) {
  const targets = await (await fetch(`http://127.0.0.1:${port}/json/list`)).json()
  const socket = new WebSocket(targets.find(({ type }) => type === 'worker').webSocketDebuggerUrl)
  await once(socket, 'open')
  const messages = []
  socket.on('message', (data) => messages.push(JSON.parse(data)))
  async function take(matches) {
    await expect.poll(() => messages.some(matches), POLL).toBe(true)
    return messages.splice(messages.findIndex(matches), 1)[0]
  }
  let count = 0
  return {
    async send(method, params) {
      const id = ++count
      socket.send(JSON.stringify({ id, method, params }))
      return (await take((message) => message.id === id)).result
    },
    event: async (name, matches = () => true) =>
      (await take(({ method, params }) => method === name && matches(params))).params,
  }
}

describe('a headed run in watch mode', () => {
  const project = createProject({ fixture: `${REPO}examples` })
  const FILE = project.path('debugging/tree.as.test.ts')
  const lineOf = (file, text) =>
    readFileSync(file, 'utf8')
      .split('\n')
      .findIndex((line) => line.includes(text)) + 1
  const rows = () =>
    page
      .locator('li')
      .evaluateAll((items) =>
        items.map((item) => `${item.className}: ${item.querySelector('.name').textContent}`),
      )
  let running, browser, page, devtools, map, script

  const pausedAt = async () => {
    const { callFrames } = await devtools.event('Debugger.paused')
    const places = callFrames
      .filter(({ location }) => location.scriptId === script.scriptId)
      .map(({ location }) => originalPositionFor(map, { line: 1, column: location.columnNumber }))
    return places.find(({ source }) => source?.startsWith(pathToFileURL(project.root).href))
  }

  beforeAll(async () => {
    const port = await freePort()
    const engines = [{ engine: 'chromium', launchOptions: { args: [`--remote-debugging-port=${port}`] } }]
    project.write({
      'vitest.config.ts': config(
        { engines, imports: 'screenshots/imports.ts', include: ['debugging/*.as.test.ts'] },
        { testTimeout: 200, include: [] },
      ),
    })
    project.edit('debugging/tree.as.test.ts', 'sways in the wind', 'sways in the <b>wind</b>')
    running = project.start(['--watch', '--browser.headless=false'], {
      env: { ...env, VITEST_AS_PAUSE: '1' },
    })
    await running.until(() => running.output.includes('It is headed'), 'the browser')
    browser = await chromium.connectOverCDP(`http://127.0.0.1:${port}`)
    page = browser
      .contexts()
      .flatMap((context) => context.pages())
      .find((each) => each.url().includes('?page='))
    await page.getByText('Paused before the first test').waitFor()
    devtools = await attachDebugger(port)
  })
  afterAll(() => running.stop())

  test('shows DevTools the sources at their real paths, before any test has run', async () => {
    await devtools.send('Debugger.enable')
    script = await devtools.event(
      'Debugger.scriptParsed',
      ({ scriptLanguage }) => scriptLanguage === 'WebAssembly',
    )
    map = new TraceMap(await (await fetch(new URL(script.sourceMapURL, script.url))).text())
    expect(map.sourcesContent[map.sources.indexOf(pathToFileURL(FILE).href)]).toBe(readFileSync(FILE, 'utf8'))
    await expect.poll(rows, POLL).toContain('pending: a tree > stops in DevTools')
  })

  test('hits a breakpoint on a line of a source, then debug(), and does not time out', async () => {
    const tree = project.path('screenshots/tree.ts')
    const wanted = { source: pathToFileURL(tree).href, line: lineOf(tree, 'if (depth == 0)') }
    const { column } = generatedPositionFor(map, { ...wanted, column: 0, bias: LEAST_UPPER_BOUND })
    const { breakpointId } = await devtools.send('Debugger.setBreakpoint', {
      location: { scriptId: script.scriptId, lineNumber: 0, columnNumber: column },
    })
    await page.getByRole('button', { name: 'Run tests' }).click()
    expect(await pausedAt()).toMatchObject(wanted)

    // Longer than the timeout and the watchdog's grace together.
    await new Promise((resume) => setTimeout(resume, 3500))
    await devtools.send('Debugger.removeBreakpoint', { breakpointId })
    await devtools.send('Debugger.resume')
    expect(await pausedAt()).toMatchObject({
      source: pathToFileURL(FILE).href,
      line: lineOf(FILE, '  debug()'),
    })
    await devtools.send('Debugger.resume')
    expect((await running.nextReport()).tests.map(({ state }) => state)).toEqual([
      'passed',
      'passed',
      'skipped',
      'failed',
    ])
  })

  const STATES = [
    'passed: a tree > of no depth has no branches',
    'passed: a tree > stops in DevTools',
    'skipped: a tree > sways in the <b>wind</b>',
    'failed: a tree > doubles its branches at each level',
  ]

  test('lists the tests as text, with their errors and the canvas', async () => {
    await expect.poll(rows, POLL).toEqual(STATES)
    expect(await page.locator('li pre').innerText()).toMatch(
      /expected 511 to be 512.*at debugging\/tree\.as\.test\.ts:\d+/s,
    )
    expect(
      await page
        .locator('canvas')
        .evaluate((canvas) => canvas.getContext('2d').getImageData(160, 270, 1, 1).data[3]),
    ).toBe(255)
    for (const colorScheme of process.env.PAGE_PICTURES ? ['light', 'dark'] : []) {
      await page.emulateMedia({ colorScheme })
      await page.screenshot({ path: `${process.env.PAGE_PICTURES}/page-${colorScheme}.png` })
    }
  })

  test('stays open, and reruns one test on a click', async () => {
    await page.getByRole('button', { name: 'stops in DevTools' }).click()
    expect(await pausedAt()).toMatchObject({ line: lineOf(FILE, '  debug()') })
    await devtools.send('Debugger.resume')
    expect((await running.nextReport()).tests.map(({ state }) => state)).toEqual([
      'skipped',
      'passed',
      'skipped',
      'skipped',
    ])
    await expect.poll(rows, POLL).toEqual(STATES)
  })
})

test('Firefox and WebKit run headed too, with timeouts off', async () => {
  const body = `test('slow', TestOptions.timeout(1), () => { const start = Date.now(); while (Date.now() - start < 50) {} })`
  const project = createProject({
    files: { 'vitest.config.ts': config({ engines: ['firefox', 'webkit'] }), 'a.as.test.ts': spec(body) },
  })
  const result = await project.run(['--browser.headless=false'], { env })
  expect(result.output.match(/It is headed/g), result.output).toHaveLength(2)
  expect(result.code).toBe(0)
})
