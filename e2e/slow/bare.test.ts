import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { findBrowser } from '../../dist/src/main-thread/engines/launch/index.js'
import { BROWSERS, REPO, config, createProject, spec, verdicts } from '../run.ts'

const DEBUG = { VITEST_AS_DEBUG: '1' }
const launches = ({ output }) => output.match(/(?<=launching )\w+(?= took)/g).toSorted()
const onLinux = test.runIf(process.platform === 'linux')

onLinux('markup that a bare browser did not expect is photographed as it would have been', async () => {
  const html = `'<p style="background: linear-gradient(red, gold)">Some <b>text</b></p>'`
  const project = createProject({
    files: {
      'vitest.config.ts': config({ engines: BROWSERS }),
      'a.as.test.ts': spec(`test('a', () => expect(markup(${html})).toMatchScreenshot())`),
      'helper.ts': spec(`export function look(): void { expect(markup(${html})).toMatchScreenshot() }`),
    },
  })
  expect(launches(await project.run(['-u'], { env: DEBUG }))).toEqual(BROWSERS)

  project.write({ 'a.as.test.ts': spec(`import { look } from './helper'\ntest('a', look)`) })
  const result = await project.run([], { env: { ...DEBUG, CI: 'true' } })
  expect(verdicts(result), result.output).toEqual(BROWSERS.map((engine) => `as:${engine} > a: passed`))
  expect(result.output.match(/^as:\w+ is /gm)).toHaveLength(BROWSERS.length)
})

const { origin } = await findBrowser({ engine: 'chromium' }, REPO)

test.runIf(process.platform === 'linux' && origin.startsWith('/'))(
  "Playwright's headless shell starts bare, and a browser that will not is started in full",
  async () => {
    const { browsers } = JSON.parse(readFileSync(`${REPO}node_modules/playwright-core/browsers.json`, 'utf8'))
    const { revision } = browsers.find(({ name }) => name === 'chromium-headless-shell')
    const build = `builds/chromium_headless_shell-${revision}`
    const project = createProject({
      files: {
        'vitest.config.ts': config({
          engines: ['chromium', { engine: 'chromium', name: 'picky', executablePath: 'picky.sh' }],
        }),
        'a.as.test.ts': spec(`test('a', () => {})`),
        [`${build}/INSTALLATION_COMPLETE`]: '',
        [`${build}/any-platform/.keep`]: '',
      },
    })
    const script = (file, before) =>
      writeFileSync(project.path(file), `#!/bin/sh\n${before}\nexec '${origin}' "$@"\n`, { mode: 0o755 })
    // Playwright would look for the shell in another folder.
    script(`${build}/any-platform/chrome-headless-shell`, '')
    script('picky.sh', 'case "$*" in *--no-startup-window*) exit 3 ;; esac')

    const result = await project.run([], {
      env: { ...DEBUG, PLAYWRIGHT_BROWSERS_PATH: project.path('builds') },
    })
    expect(verdicts(result), result.output).toEqual(['as:chromium > a: passed', 'as:picky > a: passed'])
    expect(result.output).toMatch(/as:chromium is Chromium [\d.]+ \(Playwright's build\)/)
    expect(result.output).toContain('Cannot start chromium bare: picky.sh ended with exit code 3')
  },
)

test.runIf(process.platform === 'linux' && origin.startsWith('/'))(
  "the system's headless shell stands in for its Chromium, but not for one that the user names",
  async () => {
    const project = createProject({
      files: {
        'vitest.config.ts': config({
          engines: ['chromium', { engine: 'chromium', name: 'named', executablePath: 'bin/chromium' }],
        }),
        'a.as.test.ts': spec(`test('a', () => {})`),
        'bin/.keep': '',
      },
    })
    for (const name of ['chromium', 'chromium-headless-shell']) {
      const script = `#!/bin/sh\necho ${name} >> '${project.path('started')}'\nexec '${origin}' "$@"\n`
      writeFileSync(project.path(`bin/${name}`), script, { mode: 0o755 })
    }

    const result = await project.run([], { env: { PATH: `${project.path('bin')}:${process.env.PATH}` } })
    expect(verdicts(result), result.output).toEqual(['as:chromium > a: passed', 'as:named > a: passed'])
    expect(result.output).toMatch(/as:chromium is Chromium [\d.]+ \(.*\/bin\/chromium-headless-shell\)/)
    expect(result.output).toMatch(/as:named is Chromium [\d.]+ \(.*\/bin\/chromium\)/)
    expect(readFileSync(project.path('started'), 'utf8').trim().split('\n').toSorted()).toEqual([
      'chromium',
      'chromium-headless-shell',
    ])
  },
)

const SHELL = `${origin}-headless-shell`

test.runIf(existsSync(SHELL))(
  'a headless shell survives a read out of bounds, however it is started',
  async () => {
    const engines = [
      ['debians', SHELL],
      ['other', 'chrome-headless-shell'],
    ].flatMap(([name, executablePath]) => [
      { engine: 'chromium', name, executablePath },
      { engine: 'chromium', name: `${name}-driven`, executablePath, launchOptions: { timeout: 100_000 } },
    ])
    const project = createProject({
      files: {
        'vitest.config.ts': config({ engines }),
        'a.as.test.ts': spec(`test('a', () => { expect(load<i32>(i32(Date.now() < 0) - 8)).toBe(0) })`),
      },
    })
    writeFileSync(project.path('chrome-headless-shell'), `#!/bin/sh\nexec '${SHELL}' "$@"\n`, { mode: 0o755 })

    const result = await project.run()
    for (const { name } of engines)
      expect(result.test('a', name).errors, result.output).toMatchObject([
        { message: 'memory access out of bounds' },
      ])
  },
)
