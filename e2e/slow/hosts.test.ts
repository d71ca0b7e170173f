import { join } from 'node:path'
import { writeFileSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import { config, createProject, scratchFolder } from '../run.ts'

const messageOf = (subject) => subject.errors[0]?.message

test("with no WASI of ours, the imports module's own serves the shim", async () => {
  const result = await createProject({
    files: {
      'vitest.config.ts': config({
        engines: ['node'],
        globals: true,
        wasi: false,
        imports: 'imports.js',
        memory: { maximum: 8 },
      }),
      'asconfig.json': JSON.stringify({
        extends: './node_modules/@assemblyscript/wasi-shim/asconfig.json',
        options: { exportTable: true },
        targets: { debug: { outFile: 'build/debug.wasm' } },
      }),
      'imports.js': `export default ({ memory }) => ({ wasi_snapshot_preview1: {
        random_get: (address, length) => (new Uint8Array(memory.buffer, address, length).fill(1), 0),
        proc_exit(code) { throw new Error('exit ' + code) },
      } })`,
      'fixtures/large': new Uint8Array(2 ** 20),
      'broken.js': 'export const broken = (',
      'a.as.test.ts': `@external('env', 'call') @external.js('return exports.table.get(index)()')
        declare function call(index: u32): i32
        @external('./broken.js', 'broken') declare function broken(): void
        test('seeds', () => {
          const drawn = Math.random()
          Math.seedRandom(0x0101010101010101)
          expect(Math.random()).toBe(drawn)
        })
        test('exits', () => expect(() => process.exit(2)).toThrow('exit 2'))
        test('calls through a large table', () => { const seven = (): i32 => 7; expect(call(seven.index)).toBe(7) })
        test('prints', () => expect(() => console.log('a')).toThrow())
        test('reads too much', () => expect(() => readBytes('fixtures/large')).toThrow())
        test('calls a broken module', () => expect(() => broken()).toThrow())
        ${Array.from({ length: 300 }, (_, index) => `test.skip('${index}', () => { assert(${index}) })`).join('\n')}`,
      'body.as.test.ts': `@external('env', 'f') @external.js('return (') declare function f(): void
        test('calls a broken body', () => expect(() => f()).toThrow())`,
      'unbuilt.as.test.ts': `import { add } from './build/debug.js'\ntest('adds', () => expect(add(1, 2)).toBe(3))`,
    },
  }).run()

  for (const name of ['seeds', 'exits', 'calls through a large table'])
    expect(result.test(name).state, name).toBe('passed')
  expect(messageOf(result.test('prints'))).toMatch(/"fd_write" .* nobody provides it.*"wasi: false"/)
  expect(messageOf(result.test('reads too much'))).toMatch(/Cannot copy .*fixtures\/large.*out of memory/)
  expect(messageOf(result.test('calls a broken module'))).toContain('Cannot bundle ./broken.js')
  expect(messageOf(result.test('calls a broken body'))).toContain(
    'Correct the @external.js bodies in body.as.test.ts',
  )
  expect(messageOf(result.file('unbuilt.as.test.ts'))).toContain('build/debug.js is generated bindings')
})

test('watch mode follows a data file outside the root, which need not exist yet', async () => {
  const file = join(scratchFolder('data'), 'a.txt')
  const running = createProject({
    files: {
      'vitest.config.ts': config({ engines: ['node'], globals: true, files: [file] }),
      'a.as.test.ts': `test('a', () => console.log(readText(${JSON.stringify(file)})))`,
    },
  }).start(['--watch'])
  onTestFinished(() => running.stop())

  expect(messageOf((await running.nextReport()).test('a'))).toContain('does not exist')
  for (const text of ['one', 'two']) {
    writeFileSync(file, text)
    expect((await running.nextReport()).test('a').logs.trim()).toBe(text)
  }
})
