import { spawn } from 'node:child_process'
import { once } from 'node:events'
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

const REPO = fileURLToPath(new URL('..', import.meta.url))
const scratch = mkdtempSync(join(tmpdir(), 'bench-'))
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }))

export const VITEST = 'node_modules/vitest/vitest.mjs'
export const OURS = 'vitest-browser-assemblyscript/assembly'

const REPORT_PEAK = `data:text/javascript,${encodeURIComponent(`
  import { writeFileSync } from 'node:fs'
  import { isMainThread } from 'node:worker_threads'
  if (isMainThread) process.on('exit', () => writeFileSync('peak', String(process.resourceUsage().maxRSS)))`)}`

export const ourConfig = (options) => `import { assemblyscript } from 'vitest-browser-assemblyscript'
export default { plugins: [assemblyscript({ engines: process.env.ENGINES.split(' '), ...${JSON.stringify(options ?? {})} })] }`

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

/** A project outside the checkout, with the checkout's and the benchmark's packages. */
export class Workspace {
  constructor(files) {
    this.root = mkdtempSync(join(scratch, 'project-'))
    this.write({ 'package.json': '{ "type": "module" }', 'node_modules/.keep': '', ...files })
    const packages = new Map([['vitest-browser-assemblyscript', REPO]])
    for (const folder of ['bench/node_modules', 'node_modules'].map((each) => join(REPO, each))) {
      for (const name of readdirSync(folder))
        if (!name.startsWith('.')) packages.set(name, join(folder, name))
    }
    for (const [name, target] of packages) symlinkSync(target, join(this.root, 'node_modules', name))
  }

  write(files) {
    for (const [file, content] of Object.entries(files)) {
      mkdirSync(dirname(join(this.root, file)), { recursive: true })
      writeFileSync(join(this.root, file), content)
    }
  }

  clearCache() {
    rmSync(join(this.root, 'node_modules/.cache'), { recursive: true, force: true })
  }

  start(args, engines, node = process.execPath) {
    const child = spawn(node, ['--import', REPORT_PEAK, ...args], {
      cwd: this.root,
      env: { ...process.env, NO_COLOR: '1', ENGINES: engines },
    })
    const running = { child, output: '', ended: once(child, 'close') }
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (running.output += text))
    return running
  }

  /** Whole-process seconds and peak megabytes. A run that does not print `proof` did not do the work. */
  async time({ args, engines, node, proof }) {
    const start = performance.now()
    const running = this.start(args, engines, node)
    const [code] = await running.ended
    const seconds = (performance.now() - start) / 1000
    const { output } = running
    if (code !== 0 || !output.includes(proof))
      throw new Error(`Expected "${proof}" of ${args.join(' ')}:\n${output}`)
    return { seconds, output, megabytes: Number(readFileSync(join(this.root, 'peak'), 'utf8')) / 1024 }
  }
}
