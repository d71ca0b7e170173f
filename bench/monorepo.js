import { TESTS_PER_FILE, workload } from './workload.js'
import { OURS, VITEST, Workspace, ourConfig } from './workspace.js'

const PACKAGES = 12

/** The same files in one package, and in a package each. */
export function monorepoCases() {
  const files = workload(PACKAGES, OURS)
  const config = ourConfig({ cache: false })
  const one = new Workspace({ ...files, 'vitest.config.js': config })
  const many = new Workspace({ 'vitest.config.js': `export default { test: { projects: ['packages/*'] } }` })
  for (const [file, text] of Object.entries(files)) {
    const folder = `packages/p${/\d+/.exec(file)[0]}`
    many.write({ [`${folder}/${file}`]: text, [`${folder}/vitest.config.js`]: config })
  }

  const run = (workspace) => () =>
    workspace.time({
      args: [VITEST, 'run'],
      engines: 'chromium',
      proof: `${PACKAGES * TESTS_PER_FILE} passed`,
    })
  return {
    'One package': { measure: run(one) },
    'Twelve packages': { against: 'One package', measure: run(many) },
  }
}
