import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, inject, test } from 'vitest'
import { findTarget } from './target.ts'

function find(config, wish = {}) {
  const root = mkdtempSync(join(inject('scratch'), 'target-'))
  const asconfig = join(root, 'asconfig.json')
  mkdirSync(join(root, 'base'))
  writeFileSync(
    join(root, 'base/asconfig.json'),
    JSON.stringify({ targets: { far: { outFile: '../a.wasm' } } }),
  )
  if (config) writeFileSync(asconfig, typeof config === 'string' ? config : JSON.stringify(config))
  return findTarget({ root, asconfig, wasm: join(root, 'a.wasm'), flags: [], ...wish })
}

const options = { bindings: 'esm' }
const writing = { outFile: './a.wasm' }

test.each([
  [
    'the one that writes the file',
    { options, targets: { release: { outFile: 'b.wasm' }, mine: writing } },
    {},
    'mine',
  ],
  ['one in an extended file, from its folder', { options, extends: './base/asconfig.json' }, {}, 'far'],
  ["asc's default among several", { options, targets: { debug: writing, release: writing } }, {}, 'release'],
  ['none, when the general options write it', { options: { ...options, ...writing } }, {}, undefined],
  ['the one asked for', { options, targets: { release: writing, debug: {} } }, { target: 'debug' }, 'debug'],
  ['none, when flags stand for the asconfig', undefined, { flags: ['--bindings', 'raw'] }, undefined],
])('takes %s', (_, config, wish, target) => {
  expect(find(config, wish)).toBe(target)
})

test.each([
  [undefined, {}, /no target .* outFile \.\/a\.wasm\. There is no asconfig\. .*compilerFlags/],
  [{ options, targets: { debug: { outFile: 'b.wasm' } } }, {}, /Its targets: "debug" \(\.\/b\.wasm\)/],
  [{ options, targets: { one: writing, two: writing } }, {}, /"one", "two" all write it\. Choose/],
  [{ options, targets: { one: writing } }, { target: 'two' }, /no target "two"/],
  [{ targets: { one: writing, two: options } }, {}, /"one" generates no bindings\. Add/],
  [{ options, targets: { one: writing } }, { flags: ['--target', 'one'] }, /Write \{ entry, target \}/],
  ['{', {}, /asconfig\.json is not valid JSON/],
])('refuses %j with %j', (config, wish, message) => {
  expect(() => find(config, wish)).toThrow(message)
})
