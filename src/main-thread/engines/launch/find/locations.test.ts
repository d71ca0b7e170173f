import { expect, test } from 'vitest'
import { downloadsFolder } from './playwright-builds.ts'
import { systemLocations } from './system-locations.ts'

const windows = {
  Path: 'C:\\Tools;"D:\\My Apps";.',
  LOCALAPPDATA: 'C:\\Users\\zoë\\AppData\\Local',
  PROGRAMFILES: 'C:\\Program Files',
  'PROGRAMFILES(X86)': 'C:\\Program Files (x86)',
}

test('Linux: the PATH comes first, without its relative entries', () => {
  expect(systemLocations('webkit', 'linux', { PATH: '/opt/bin::.:/usr/bin' })).toEqual([
    '/opt/bin/WebKitWebDriver',
    '/usr/bin/WebKitWebDriver',
    '/usr/local/bin/WebKitWebDriver',
  ])
})

test('macOS: both Applications folders, with Chromium before Chrome before Edge', () => {
  expect(systemLocations('firefox', 'darwin', { HOME: '/Users/zoë' })).toEqual([
    '/Applications/Firefox.app/Contents/MacOS/firefox',
    '/Users/zoë/Applications/Firefox.app/Contents/MacOS/firefox',
  ])
  expect(systemLocations('chromium', 'darwin', {})).toEqual([
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge',
  ])
})

test('Windows: the Path, then per-user and machine-wide installs', () => {
  expect(systemLocations('chromium', 'win32', windows)).toEqual(
    expect.arrayContaining([
      'D:\\My Apps\\chrome.exe',
      'C:\\Users\\zoë\\AppData\\Local\\Google\\Chrome\\Application\\chrome.exe',
      'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
    ]),
  )
  expect(systemLocations('firefox', 'win32', windows)).toContain(
    'C:\\Program Files\\Mozilla Firefox\\firefox.exe',
  )
})

test('macOS and Windows have no system WebKit', () => {
  expect(systemLocations('webkit', 'darwin', { PATH: '/bin' })).toEqual([])
  expect(systemLocations('webkit', 'win32', windows)).toEqual([])
})

test('a channel narrows the search to one product', () => {
  expect(systemLocations('chromium', 'darwin', {}, 'msedge')).toEqual([expect.stringContaining('Edge.app')])
  expect(systemLocations('chromium', 'linux', {}, 'chrome-beta')).toEqual([])
})

test.for<[NodeJS.Platform, NodeJS.ProcessEnv, string]>([
  ['linux', {}, '/home/.cache/ms-playwright'],
  ['linux', { XDG_CACHE_HOME: '/cache' }, '/cache/ms-playwright'],
  ['linux', { PLAYWRIGHT_BROWSERS_PATH: '0' }, '/core/.local-browsers'],
  ['linux', { PLAYWRIGHT_BROWSERS_PATH: 'builds', INIT_CWD: '/project' }, '/project/builds'],
  ['darwin', {}, '/home/Library/Caches/ms-playwright'],
  ['win32', { LOCALAPPDATA: 'C:\\Local' }, 'C:\\Local\\ms-playwright'],
])("Playwright's downloads on %s with %j", ([platform, env, folder]) => {
  expect(downloadsFolder(platform, env, '/home', '/core')).toBe(folder)
})
