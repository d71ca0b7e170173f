import asc from 'assemblyscript/asc'
import { OURS, VITEST, Workspace, ourConfig } from './workspace.js'

const KERNELS = `
export function floats(): i32 {
  let total = 0
  for (let point = 0; point < 40000; point++) {
    const re = -2 + (point % 200) * 0.0125, im = -1 + (point / 200) * 0.01
    let x = 0.0, y = 0.0
    for (let step = 0; step < 500 && x * x + y * y < 4; step++, total++) { const next = x * x - y * y + re; y = 2 * x * y + im; x = next }
  }
  return total
}
export function arrays(): i32 {
  const composite = new Uint8Array(2000000)
  let primes = 0
  for (let n = 2; n < composite.length; n++) {
    if (composite[n]) continue
    primes++
    for (let multiple = 2 * n; multiple < composite.length; multiple += n) composite[multiple] = 1
  }
  return primes
}
export function hashing(): i32 {
  const data = memory.data(4096)
  let hash = 1
  for (let round = 0; round < 5000; round++) {
    for (let at: usize = 0; at < 4096; at++) {
      hash = (hash ^ load<u8>(data + at)) * 16777619
      store<u8>(data + at, hash >> 8)
    }
  }
  return hash
}
function fibonacci(n: i32): i32 { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2) }
export function recursion(): i32 { return fibonacci(34) }
export function objects(): i32 {
  const counts = new Map<string, i32>()
  for (let n = 0; n < 60000; n++) { const key = (n % 5000).toString(); counts.set(key, counts.has(key) ? counts.get(key) + 1 : 1) }
  return counts.size
}`
const NAMES = [...KERNELS.matchAll(/export function (\w+)/g)].map(([, name]) => name)

// Both builds take turns in one test, and the best of each counts.
const TESTS = `import { test } from '${OURS}'
import { ${NAMES} } from './kernels'
declare function plain(index: i32): i32
let sink = 0
function compare(name: string, index: i32, ours: () => i32): void {
  let best = Infinity, bestPlain = Infinity
  for (let round = 0; round < 12; round++) {
    const start = performance.now()
    sink += ours()
    const middle = performance.now()
    sink += plain(index)
    best = min(best, middle - start)
    bestPlain = min(bestPlain, performance.now() - middle)
  }
  console.log(\`timed \${name} \${best} \${bestPlain}\`)
}
${NAMES.map((name, index) => `test('${name}', () => compare('${name}', ${index}, ${name}), 120000)`).join('\n')}`

/** A CPU-bound test against the same code built by plain asc, in the same engine. */
export async function cpuRatios() {
  const rows = {}
  for (const optimizeLevel of [0, 3]) {
    const { binary, error } = await asc.compileString(KERNELS, { optimizeLevel })
    if (error) throw error
    const workspace = new Workspace({
      'kernels.ts': KERNELS,
      'cpu.as.test.ts': TESTS,
      'imports.js': `const module = new WebAssembly.Module(new Uint8Array([${binary}]))
        export default () => {
          const { exports } = new WebAssembly.Instance(module, { env: { abort() {} } })
          return { 'cpu.as.test': { plain: (index) => exports[${JSON.stringify(NAMES)}[index]]() } }
        }`,
      'vitest.config.js': ourConfig({
        imports: 'imports.js',
        compilerFlags: ['--optimizeLevel', String(optimizeLevel)],
      }),
    })
    for (const engines of ['chromium', 'firefox', 'webkit', 'node']) {
      const { output } = await workspace.time({
        args: [VITEST, 'run'],
        engines,
        proof: `${NAMES.length} passed`,
      })
      const ratios = [...output.matchAll(/^timed (\w+) (\S+) (\S+)$/gm)].map(([, name, ours, plain]) => [
        name,
        ours / plain,
      ])
      const mean = ratios.reduce((product, [, ratio]) => product * ratio, 1) ** (1 / ratios.length)
      rows[`${engines}, -O${optimizeLevel}`] = Object.fromEntries(
        [...ratios, ['geometric mean', mean]].map(([name, ratio]) => [name, +ratio.toFixed(2)]),
      )
    }
  }
  return rows
}
