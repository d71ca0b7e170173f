import { cpSync, mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { VITEST, Workspace, ourConfig } from './workspace.js'

const TESTS = 356
const CLI = 'node_modules/as-pect-cli'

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
  // as-pect's transform works only with the asc 0.27 that it depends on, so a copy of the command is given that.
  copy('@as-pect/cli', CLI)
  mkdirSync(join(workspace.root, CLI, 'node_modules'), { recursive: true })
  const asc = 'node_modules/@as-pect/transform/node_modules/assemblyscript'
  symlinkSync(join(workspace.root, asc), join(workspace.root, CLI, 'node_modules/assemblyscript'))
  return workspace
}

/** A real suite of a few large files, under as-pect and under this runner. */
export function realCases() {
  const workspace = asBignum()
  const ours = (cold) => () => {
    if (cold) workspace.clearCache()
    return workspace.time({ args: [VITEST, 'run'], engines: 'chromium', proof: `${TESTS} passed` })
  }
  const asPect = { args: [`${CLI}/bin/asp.js`, '--summary'], proof: `/ ${TESTS}` }
  return {
    'as-pect': { measure: () => workspace.time(asPect) },
    'as-bignum, Chromium, no cache': { against: 'as-pect', measure: ours(true) },
    'as-bignum, Chromium, warm cache': { against: 'as-pect', measure: ours(false) },
  }
}
