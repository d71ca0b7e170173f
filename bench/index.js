// npm run bench [suite] [real] [cpu] [scale] [monorepo] [properties] [shrinking] [search]
//   [--rounds=3] [--only=<pattern>] [--seconds=600]
import { execSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { cpuRatios } from './cpu.js'
import { monorepoCases } from './monorepo.js'
import { propertySpeed, searchMemory, shrinkingChallenge } from './properties.js'
import { realCases } from './real.js'
import { scaleCases, suiteCases } from './suite.js'
import { median } from './workspace.js'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '3' },
    only: { type: 'string', default: '' },
    seconds: { type: 'string', default: '600' },
  },
})

/** Each round runs every case once, so that a slow minute falls on all of them. */
async function interleave(all) {
  const cases = Object.entries(all).filter(([name]) => new RegExp(values.only).test(name))
  const results = Object.fromEntries(cases.map(([name]) => [name, []]))
  for (let round = 1; round <= Number(values.rounds); round++) {
    for (const [name, { measure }] of cases) {
      results[name].push(await measure())
      console.error(`round ${round}: ${name}, ${results[name].at(-1).seconds.toFixed(2)} s`)
    }
  }
  const typical = (name, figure) => median(results[name].map((result) => result[figure]))
  const row = ([name, { against }]) => ({
    seconds: +typical(name, 'seconds').toFixed(2),
    ...(results[against] && {
      ratio: +(typical(name, 'seconds') / typical(against, 'seconds')).toFixed(2),
      against,
    }),
    ...(typical(name, 'megabytes') && { 'peak MB': Math.round(typical(name, 'megabytes')) }),
  })
  return Object.fromEntries(cases.map((each) => [each[0], row(each)]))
}

const PARTS = {
  suite: () => interleave(suiteCases()),
  real: () => interleave(realCases()),
  cpu: cpuRatios,
  scale: () => interleave(scaleCases()),
  monorepo: () => interleave(monorepoCases()),
  properties: propertySpeed,
  shrinking: shrinkingChallenge,
  search: () => searchMemory(Number(values.seconds)),
}
const unknown = positionals.find((part) => !(part in PARTS))
if (unknown)
  throw new Error(`The benchmark has no part "${unknown}". It has: ${Object.keys(PARTS).join(', ')}.`)

if (!existsSync(new URL('node_modules/node/bin/node', import.meta.url))) {
  console.error('Installing the peers')
  execSync('npm install --ignore-scripts && npm rebuild node', { cwd: import.meta.dirname, stdio: 'inherit' })
}
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`)
for (const part of positionals.length > 0 ? positionals : Object.keys(PARTS))
  console.table(await PARTS[part]())
