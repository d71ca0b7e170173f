import { chromium } from 'playwright'
import { describe, expect, test } from 'vitest'
import { REPO, config, createProject, spec, verdicts } from '../run.ts'
import { chromiumPath } from '../support/chromium.ts'

const executablePath = await chromiumPath()
const hitsOf = (project) =>
  Object.entries(JSON.parse(project.read('coverage/coverage-final.json')))
    .map(([file, { s, f, b }]) => [file.slice(project.root.length + 1), { s, f, b }])
    .toSorted()

describe('in a Vitest browser project', () => {
  const project = createProject({ fixture: `${REPO}examples/browser-project` })
  // The project's packages are links to the checkout's.
  project.edit('vitest.config.ts', '  test: {', '  server: { fs: { strict: false } },\n  test: {')
  const env = executablePath ? { CHROMIUM_PATH: executablePath } : {}

  test('each test runs once, into one report and one coverage map', async () => {
    const result = await project.run(['--coverage'], { env })
    expect(verdicts(result), result.output).toEqual([
      'as:chromium > clamps in WASM: passed',
      'chromium > makes a label in the DOM: passed',
    ])
    expect(hitsOf(project)).toMatchObject([
      ['assembly/clamp.ts', { f: { 0: 1 } }],
      ['src/label.ts', { f: { 0: 1 } }],
    ])
    expect(result.code).toBe(0)
  })

  test('instances give engines, names, viewports and launch options, and --browser selects', async () => {
    const instances = `instances: [
      { browser: 'chromium', name: 'small', viewport: { width: 200, height: 100 } },
      { browser: 'firefox', provider: playwright({ launchOptions: { executablePath: '/no/such/firefox' } }) },
      { browser: 'webkit', provider: playwright() },
    ]`
    project.edit('vitest.config.ts', "instances: [{ browser: 'chromium' }]", instances).write({
      'assembly/wide.as.test.ts': spec(
        `test('wide', () => expect(markup('<p style="width: 300px">a')).toMatchScreenshot())`,
      ),
    })
    const result = await project.run(['wide', '-u'], { env })
    expect(result.test('wide', 'small').errors[0].message).toContain('does not fit the viewport of 200 × 100')
    expect(result.file('assembly/wide.as.test.ts', 'firefox').errors[0].message).toContain('/no/such/firefox')
    expect(result.test('wide', 'webkit').state).toBe('passed')
    expect(verdicts(await project.run(['clamp', '--browser=webkit'], { env }))).toEqual([
      'as:webkit > clamps in WASM: passed',
    ])
  })
})

test('connect runs an engine on a Playwright server', async () => {
  const server = await chromium.launchServer({ executablePath, host: '127.0.0.1' })
  try {
    const result = await createProject({
      files: {
        'vitest.config.ts': config({
          engines: [{ engine: 'chromium', name: 'remote', connect: server.wsEndpoint() }],
        }),
        'a.as.test.ts': spec(`test('a', () => expect(markup('<b>a</b>')).toMatchScreenshot())`),
      },
    }).run(['-u'])
    expect(verdicts(result), result.output).toEqual(['as:remote > a: passed'])
    expect(result.output).toMatch(/as:remote is Chromium .*127\.0\.0\.1/)
  } finally {
    await server.close()
  }
})
