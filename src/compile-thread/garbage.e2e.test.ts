import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { IMPORT, createProject } from './fixtures/project.ts'

const SCRIPT = fileURLToPath(new URL('fixtures/survivors.js', import.meta.url))
// No collection comes unasked, and V8 does not guess which objects will grow old.
const FLAGS = [
  '--expose-gc',
  '--min-semi-space-size=256',
  '--max-semi-space-size=256',
  '--no-allocation-site-pretenuring',
]

test('our hooks do not keep the programs of finished builds from being collected young', () => {
  const { root } = createProject({
    'a.ts': 'export function twice(n: i32): i32 { return 2 * n }',
    'a.test.ts': `${IMPORT} import { twice } from './a'; test('a', () => { expect(twice(1)).toBe(2) })`,
  })
  const request = {
    root,
    file: 'a.test.ts',
    purpose: 'test',
    asconfig: false,
    flags: [],
    globals: 'none',
    coverage: { include: ['a.ts'], exclude: [] },
  }
  const printed = execFileSync(process.execPath, [...FLAGS, SCRIPT, JSON.stringify(request)], {
    encoding: 'utf8',
  })
  // Each of the ten programs has nearly 3 MB.
  expect(parseFloat(printed)).toBeLessThan(16)
})
