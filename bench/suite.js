import { watchEdits } from './watch.js'
import { OURS, VITEST, Workspace, ourConfig } from './workspace.js'
import { TESTS_PER_FILE, asUnittest, workload } from './workload.js'

const FILES = 40
const BROWSERS = 'chromium firefox webkit'
const passed = (files, engines = 'one') => `${files * TESTS_PER_FILE * engines.split(' ').length} passed`

/** The standard workload, for this runner and for its peers. */
export function suiteCases() {
  const ours = new Workspace({ ...workload(FILES, OURS), 'vitest.config.js': ourConfig() })
  const peer = new Workspace({
    ...workload(FILES, 'vitest-pool-assemblyscript/assembly'),
    'vitest.config.js': `import { createAssemblyScriptPool } from 'vitest-pool-assemblyscript/config'
      export default { test: { include: ['tests/*.ts'], pool: createAssemblyScriptPool() } }`,
  })
  const unittest = new Workspace({
    ...workload(FILES, 'assemblyscript-unittest-framework/assembly', asUnittest),
    'as-test.config.js': `export default { include: ['assembly', 'tests'], collectCoverage: false, isolated: false }`,
  })

  let edits
  const run =
    (engines, { cold = false, flags = [] } = {}) =>
    () => {
      if (cold) ours.clearCache()
      return ours.time({ args: [VITEST, 'run', ...flags], engines, proof: passed(FILES, engines) })
    }
  // In this order, a warm case finds the cache of the case before it.
  return {
    peer: { measure: () => peer.time({ args: [VITEST, 'run'], proof: passed(FILES) }) },
    'assemblyscript-unittest-framework': {
      against: 'peer',
      measure: () =>
        unittest.time({
          node: 'node_modules/node/bin/node',
          args: ['node_modules/assemblyscript-unittest-framework/bin/as-test.js'],
          proof: '1000/1000',
        }),
    },
    'Chromium, no cache': { against: 'peer', measure: run('chromium', { cold: true }) },
    'Chromium, warm cache': { against: 'peer', measure: run('chromium') },
    'node, warm cache': { against: 'peer', measure: run('node') },
    'Three browsers, no cache': { against: 'peer', measure: run(BROWSERS, { cold: true }) },
    'Three browsers, warm cache': { against: 'peer', measure: run(BROWSERS) },
    'Coverage, no cache': {
      against: 'Chromium, no cache',
      measure: run('chromium', { cold: true, flags: ['--coverage'] }),
    },
    'Coverage, warm cache': {
      against: 'Chromium, warm cache',
      measure: run('chromium', { flags: ['--coverage'] }),
    },
    'peer, one file': { measure: () => peer.time({ args: [VITEST, 'run', 'module7.'], proof: passed(1) }) },
    'Watch, edit to result': {
      against: 'peer, one file',
      measure: async () => (edits = await watchEdits(ours, passed(1))).later,
    },
    'Watch, first edit': { against: 'Watch, edit to result', measure: async () => edits.first },
  }
}

/** Ten times the files, and ten times the tests in one file. */
export function scaleCases() {
  function sized(files, tests, engines) {
    const workspace = new Workspace({
      ...workload(files, OURS, undefined, tests),
      'vitest.config.js': ourConfig({ cache: false }),
    })
    return () => workspace.time({ args: [VITEST, 'run'], engines, proof: `${files * tests} passed` })
  }
  const cases = {
    '40 files': { measure: sized(FILES, TESTS_PER_FILE, 'chromium') },
    '400 files': { against: '40 files', measure: sized(10 * FILES, TESTS_PER_FILE, 'chromium') },
  }
  for (const engine of [...BROWSERS.split(' '), 'node']) {
    cases[`1,000 tests, ${engine}`] = { measure: sized(1, 1000, engine) }
    cases[`10,000 tests, ${engine}`] = {
      against: `1,000 tests, ${engine}`,
      measure: sized(1, 10_000, engine),
    }
  }
  return cases
}
