import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
// Built, because it finds the test library from its place in dist/.
import { build } from '../../dist/src/compile-thread/build.js'

const root = fileURLToPath(new URL('../../e2e/fixtures/conformance', import.meta.url))
const compile = (name, flags = []) =>
  build({
    root,
    file: `assembly/${name}.as.test.ts`,
    purpose: 'test',
    asconfig: false,
    flags: ['--enable', 'simd', ...flags],
    globals: 'none',
  })

test('a compile that reuses parsed libraries gives the very same artifact, whatever came before', async () => {
  const fresh = await compile('matchers')
  expect(fresh.artifact.wasm.length).toBeGreaterThan(10_000)
  await compile('spies', ['-O3', '--runtime', 'stub'])
  expect(await compile('broken/type-error')).toHaveProperty('failure')
  expect(JSON.stringify(await compile('matchers')) === JSON.stringify(fresh)).toBe(true)
})
