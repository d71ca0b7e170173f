import * as vite from 'vite'
import { expect, test } from 'vitest'
import { findWayOut } from './outside-world.ts'

test.each([
  [`import { readFileSync } from 'node:fs'`, 'imports node:fs'],
  [`export * from 'node:child_process'`, 'imports node:child_process'],
  [`export default async () => await import('node:os')`, 'imports node:os'],
  [`const load = (name) => import(name)`, 'imports a module whose name is computed'],
  [`const level = process.env.LEVEL`, 'uses process'],
  [`const level = globalThis.process?.env.LEVEL`, 'uses process'],
  [`const { process: own } = globalThis`, 'uses globalThis'],
  [`const get = self['fet' + 'ch']`, 'uses self'],
  [`const hosts = { fetch }`, 'uses fetch'],
  [`class Loader { get = () => new XMLHttpRequest() }`, 'uses XMLHttpRequest'],
  ['const text = `${new Function("return 1")()}`', 'uses Function'],
])('%s', (code, reason) => expect(findWayOut(vite, code)).toBe(reason))

test('code that only computes has no way out', () => {
  const code = `import assert from 'node:assert/strict'
    // We process it and fetch nothing.
    const job = { process(bytes) { return bytes.length }, fetch: 'process' }
    export default () => ({ env: { run: () => job.process(globalThis.Math.PI) } })`
  expect(findWayOut(vite, code)).toBeUndefined()
})
