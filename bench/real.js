import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { VITEST, Workspace, ourConfig } from './workspace.js'

const TESTS = 356

/** The specs that as-bignum ships, with the files that `asp --init` writes. */
function asBignum() {
  const workspace = new Workspace({
    'asconfig.json': '{}',
    'vitest.config.js': ourConfig({ compat: 'as-pect', include: ['assembly/__tests__/**/*.spec.ts'] }),
  })
  const copy = (from, to) =>
    cpSync(join(workspace.root, 'node_modules', from), join(workspace.root, to), { recursive: true })
  copy('as-bignum/assembly', 'assembly')
  for (const file of ['as-pect.config.js', 'as-pect.asconfig.json']) copy(`@as-pect/cli/init/${file}`, file)
  return workspace
}

/** A real suite of a few large files, under as-pect and under this runner. */
export function realCases() {
  const workspace = asBignum()
  const ours = (cold) => () => {
    if (cold) workspace.clearCache()
    return workspace.time({ args: [VITEST, 'run'], engines: 'chromium', proof: `${TESTS} passed` })
  }
  const asPect = { args: ['node_modules/@as-pect/cli/bin/asp.js', '--summary'], proof: `${TESTS} / ${TESTS}` }
  return {
    'as-pect': { measure: () => workspace.time(asPect) },
    'as-bignum, Chromium, no cache': { against: 'as-pect', measure: ours(true) },
    'as-bignum, Chromium, warm cache': { against: 'as-pect', measure: ours(false) },
  }
}
