import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { ENGINES, config, createProject, scratchFolder, spec, verdicts } from '../run.ts'
import { createWorkspace } from '../support/workspace.ts'

const PASSING = { 'a.as.test.ts': spec(`test('a', () => {})`) }
const BROKEN_IMPORTS = [
  ['throw new Error("at load")', 'The imports module failed to load: at load', ENGINES],
  [
    'export default async () => { throw new Error("in the function") }',
    'The function of the imports module failed: in the function',
    ENGINES,
  ],
  ['import "./absent.js"', 'Cannot bundle the imports module imports.js'],
  ['export const env = {}', 'must have a function as its default export'],
  ['export default () => {}', 'it returned undefined'],
  ['export default () => new Promise(() => {})', 'timed out in 500ms'],
].map(([code, message, engines = ['node']], index) => ({ name: `imports-${index}`, code, message, engines }))

describe('a file that cannot start fails with the cause', () => {
  let result
  beforeAll(async () => {
    const executablePath = join(scratchFolder(), 'browser.sh')
    writeFileSync(executablePath, '#!/bin/sh\nexec sleep 600\n', { mode: 0o755 })
    const silent = (engine) => ({ engine, executablePath, launchOptions: { timeout: 1500 } })
    const withImports = ({ name, code, message, engines }) => [
      name,
      {
        options: { engines, imports: 'imports.js' },
        test: message.includes('timed out') ? { hookTimeout: 500 } : {},
        files: { ...PASSING, 'imports.js': code },
      },
    ]
    result = await createWorkspace({
      ...Object.fromEntries(BROKEN_IMPORTS.map(withImports)),
      silent: {
        options: { engines: [silent('chromium'), silent('firefox'), 'node'] },
        files: { ...PASSING, 'b.as.test.ts': spec(`test('b', () => {})`) },
      },
      missing: {
        options: { engines: [{ engine: 'firefox', executablePath: '/no/such/firefox' }, 'node'] },
        files: PASSING,
      },
    }).run()
  })

  test('and so does the run', () => expect(result.code).toBe(1))

  test.for(BROKEN_IMPORTS)('when the imports module is $code', ({ name, message, engines }) => {
    expect(result.of(name).files).toMatchObject(
      engines.map(() => ({ state: 'failed', errors: [{ message: expect.stringContaining(message) }] })),
    )
  })

  test('when its browser never starts, while the other engines run', () => {
    const silent = result.of('silent')
    expect(verdicts(silent)).toEqual(['as:node > a: passed', 'as:node > b: passed'])
    for (const engine of ['chromium', 'firefox'])
      expect(silent.file('b.as.test.ts', engine).errors[0].message).toMatch(
        new RegExp(`Cannot start ${engine}.*1500 ?ms`, 's'),
      )
  })

  test('when its browser is missing, while the other engines run', () => {
    const missing = result.of('missing')
    expect(missing.file('a.as.test.ts', 'firefox').errors[0].message).toMatch(/firefox.*\/no\/such\/firefox/s)
    expect(verdicts(missing)).toEqual(['as:node > a: passed'])
  })
})

test('a compile that crashes or hangs fails its file alone', async () => {
  const names = ['exits', 'dies', 'throws', 'hangs', 'fine']
  const result = await createProject({
    files: {
      ...Object.fromEntries(names.map((name) => [`${name}.as.test.ts`, spec(`test('${name}', () => {})`)])),
      'vitest.config.ts': config({ engines: ['node'], compilerFlags: ['--transform', './transform.mjs'] }),
      'transform.mjs': `export default class { afterParse({ sources }) {
        const compiles = (name) => sources.some((source) => source.normalizedPath.startsWith(name))
        if (compiles('exits')) process.exit(7)
        if (compiles('dies')) process.reallyExit(8)
        if (compiles('throws')) throw new Error('the transform objects')
        while (compiles('hangs')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100)
      } }`,
    },
  }).run([], { env: { VITEST_AS_COMPILE_TIMEOUT: '10000' } })
  expect(Object.fromEntries(result.files.map(({ file, errors }) => [file, errors[0]?.message]))).toEqual({
    'exits.as.test.ts': expect.stringContaining('exited with code 7'),
    'dies.as.test.ts': expect.stringContaining('thread exited with code 8'),
    'throws.as.test.ts': expect.stringContaining('the transform objects'),
    'hangs.as.test.ts': expect.stringContaining('Look for a transform that never ends'),
    'fine.as.test.ts': undefined,
  })
  expect(result.output).toMatch(/Compiling AssemblyScript: \d of 5 files to go/)
  expect(result.code).toBe(1)
})
