import { existsSync, symlinkSync } from 'node:fs'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { ENGINES, config, createProject } from './run.ts'
import { expectMarkedVerdicts } from './support/markers.ts'

const TEXT = 'né 😀\r\n'
const utf16 = (text) => Buffer.from(text, 'utf16le')

/** What git or a formatter would change, were it in the fixture. */
const FILES = {
  'secret.txt': 'secret',
  'out/wasm/release.d.ts': `/** Exported memory */
export declare const memory: WebAssembly.Memory;
export declare function add(a: number, b: number): number;`,
  'assembly/fixtures/[a] (1) #?%.txt': 'odd',
  'assembly/fixtures/empty': '',
  'assembly/fixtures/key.private': 'secret',
  'assembly/fixtures/large.bin': Uint8Array.from({ length: 300_000 }, (_, index) => index % 251),
  'assembly/fixtures/text/utf-8': TEXT,
  'assembly/fixtures/text/utf-8-bom': `\ufeff${TEXT}`,
  'assembly/fixtures/text/utf-16le': utf16(TEXT),
  'assembly/fixtures/text/utf-16le-bom': utf16(`\ufeff${TEXT}`),
  'assembly/fixtures/text/utf-16be': utf16(TEXT).swap16(),
  'assembly/fixtures/text/utf-16be-bom': utf16(`\ufeff${TEXT}`).swap16(),
  'assembly/fixtures/text/latin-1': Buffer.from('one\ncafé', 'latin1'),
}

describe("asc's glue, data files and WASI", () => {
  const project = createProject({ fixture: 'hosts', files: FILES, name: 'hosts (a) [b]' })
  let result
  beforeAll(async () => {
    symlinkSync('deep/leaf.txt', project.path('assembly/fixtures/inside-link'))
    symlinkSync('../../secret.txt', project.path('assembly/fixtures/outside-link'))
    result = await project.run([], { env: { ENGINES: ENGINES.join(' ') } })
  })

  test.each(ENGINES)('give the marked verdicts in %s', (engine) => {
    expect(result.unhandled).toEqual([])
    expectMarkedVerdicts(project, result, engine)
  })

  test.each(ENGINES)('give output to the test that made it in %s', (engine) => {
    const lines = (name) => result.test(name, engine).logs.trim().split('\n')
    expect(lines('bodies > log')).toEqual(['from JavaScript', '[1,2]'])
    expect(lines('the process > prints').toSorted()).toEqual(['one é', 'two', '€'])
    expect(lines('the process > prints nothing here')).toEqual([''])
    expect(result.output).toMatch(/stderr \|.* > prints\ntwo\n/)
    expect(result.output).toMatch(/stdout \| assembly\/wasi.as.test.ts\ntop, with no end\n/)
    expect(new Set(lines('chance > is new in each repeat')).size).toBe(6)
  })

  test('write nothing to disk', () => {
    expect(project.read('assembly/fixtures/deep/leaf.txt')).toBe('deep')
    expect(
      ['assembly/fixtures/empty', 'made', 'log.txt'].map((each) => existsSync(project.path(each))),
    ).toEqual([true, false, false])
  })
})

describe('watch mode and the result cache', () => {
  const wasi = (name) => `@external('wasi_snapshot_preview1', '${name}')`
  const project = createProject({
    files: {
      'vitest.config.ts': config({ engines: ['node'], globals: true, resultCache: true }),
      'fixtures/a.txt': 'one',
      'fixtures/unread.txt': '',
      'value.js': `export { value } from './inner.js'`,
      'inner.js': `export const value = () => 'one'`,
      'reader.as.test.ts': `test('reader', () => console.log(readText('fixtures/a.txt')))`,
      'glue.as.test.ts': `@external('./value.js', 'value') declare function value(): string
        test('glue', () => console.log(value()))`,
      'prober.as.test.ts': `${wasi('path_filestat_get')}
        declare function stat(fd: u32, flags: u32, path: ArrayBuffer, length: i32, result: usize): u16
        test('prober', () => console.log(stat(3, 0, String.UTF8.encode('fixtures/b'), 10, memory.data(64, 8)) ? 'no' : 'yes'))`,
      'outside.as.test.ts': `@external('env', 'pid') @external.js('return typeof process') declare function kind(): string
        test('outside', () => console.log(kind()))`,
    },
  })
  const summary = ({ tests }) =>
    tests
      .map(
        ({ name, logs, state, meta }) =>
          `${name}=${state === 'passed' ? logs.trim() : state}${meta.cached ? ' (cached)' : ''}`,
      )
      .toSorted()
  let running
  afterAll(() => running?.stop())

  async function after(files) {
    project.write(files)
    return summary(await running.nextReport())
  }

  test('follow what was read, looked for in vain, and imported', async () => {
    expect(summary(await project.run())).toEqual(['glue=one', 'outside=object', 'prober=no', 'reader=one'])
    project.write({ 'fixtures/unread.txt': 'changed' })
    running = project.start(['--watch'])
    expect(await after({})).toEqual([
      'glue=one (cached)',
      'outside=object',
      'prober=no (cached)',
      'reader=one (cached)',
    ])
    expect(await after({ 'fixtures/unread.txt': '', 'fixtures/a.txt': 'two' })).toEqual(['reader=two'])
    expect(await after({ 'inner.js': `export const value = () => 'two'` })).toEqual(['glue=two'])
    expect(await after({ 'fixtures/b': '' })).toEqual(['prober=yes'])
    expect(await after({ 'fixtures/a.txt': null })).toEqual(['prober=yes', 'reader=failed'])
    expect(await after({ 'fixtures/a.txt': 'three' })).toEqual(['prober=yes', 'reader=three'])
  })
})
