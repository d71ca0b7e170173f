import { once } from 'node:events'
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { SHARE_ENV, Worker } from 'node:worker_threads'
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest'
import { areCurrent, reasonsNotToCache } from '../../shared/inputs.ts'

const thread = new Worker(new URL('fixtures/thread.js', import.meta.url), { env: SHARE_ENV, execArgv: [] })
const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'transforms-')))
afterEach(() => vi.unstubAllEnvs())
afterAll(async () => {
  await thread.terminate()
  fs.rmSync(scratch, { recursive: true })
})

/** A project, not in the working folder, whose transform returns the value of `expression`. */
function project(expression, files = {}) {
  const root = fs.mkdtempSync(join(scratch, 'project-'))
  function write(given) {
    for (const [name, content] of Object.entries(given)) {
      const file = join(root, name)
      fs.mkdirSync(dirname(file), { recursive: true })
      fs.rmSync(file, { force: true, recursive: true })
      if (typeof content === 'object') fs.symlinkSync(content.link, file)
      else fs.writeFileSync(file, content)
    }
  }
  write({
    'package.json': '{}',
    'data/a': 'one',
    'data/b': 'other',
    link: { link: 'data/a' },
    't.mjs': `import fs, { readFileSync } from 'node:fs'; import fsp from 'node:fs/promises'; import os from 'node:os'
      import { env, cwd } from 'node:process'; import { createRequire } from 'node:module'; import path from 'node:path'
      import { promisify, inspect } from 'node:util'; import * as child from 'node:child_process'
      const require = createRequire(import.meta.url)
      const orNone = async (get) => { try { return await get() } catch { return 'none' } }
      export default class { async afterParse(parser) { return ${expression} } }`,
    ...files,
  })
  async function run(transform = './t.mjs') {
    thread.postMessage({ root, transform })
    return (await once(thread, 'message'))[0]
  }
  return { root, write, run }
}

const EDIT = { 'data/a': 'changed' }
const ADD = { 'data/c': '' }
const RELINK = { link: { link: 'data/b' } }
const SET = () => vi.stubEnv('LEVEL', '2')
const exporting = (value) => `module.exports = ${value}`

describe('a build is current until a change in what a transform learnt from', () => {
  test.each([
    ["readFileSync('data/a', 'utf8')", EDIT],
    ["fs.readFileSync(Buffer.from('data/a'), 'utf8')", EDIT],
    ["fsp.readFile(new URL('data/a', import.meta.url), 'utf8')", EDIT],
    ["promisify(fs.readFile)('link', 'utf8')", RELINK],
    ["this.readFile('data/a', this.baseDir).then(String)", EDIT],
    ["this.listFiles('data', this.baseDir)", { 'data/c.ts': '' }],
    ["fs.readFileSync(fs.openSync('data/a'), 'utf8')", EDIT],
    ["fsp.open('data/a').then((file) => file.readFile('utf8').finally(() => file.close()))", EDIT],
    ["fs.createReadStream('data/a', 'utf8').toArray()", EDIT],
    ["fs.openAsBlob('data/a').then((blob) => blob.text())", EDIT],
    ["fs.statSync('data/a').size", EDIT],
    ["fsp.lstat('link').then((stats) => stats.isFile())", { link: '' }],
    ["fs.existsSync('more')", { 'more/a': '' }],
    ["promisify(fs.exists)('data/c')", ADD],
    ["orNone(() => fsp.access('data/c'))", ADD],
    ["fs.readdirSync('data')", ADD],
    [
      "fs.readdirSync('data', { withFileTypes: true }).map((each) => each.isFile())",
      { 'data/a': { link: 'b' } },
    ],
    ["fsp.readdir('.', { recursive: true })", ADD],
    [
      "fsp.opendir('data').then(async (folder) => { let n = 0; for await (const _ of folder) n++; return n })",
      ADD,
    ],
    ["fs.realpathSync('link')", RELINK],
    ["fs.realpathSync.native('link')", RELINK],
    ["fsp.readlink('link')", RELINK],
    ['process.env.LEVEL', SET],
    ['env.LEVEL', SET],
    ["'LEVEL' in process.env", SET],
    ["Object.hasOwn(env, 'LEVEL')", SET],
    ['({ ...process.env }).LEVEL', SET],
    ["JSON.stringify(env).includes('LEVEL')", SET],
    ["inspect(env).includes(' LEVEL')", SET],
    ['os.tmpdir()', () => vi.stubEnv(process.platform === 'win32' ? 'TEMP' : 'TMPDIR', 'elsewhere')],
    ["require('./x.json')", { 'x.json': '2' }, { 'x.json': '1' }],
    ["require('./x')", { 'x.js': exporting(2) }, { 'x/index.js': exporting(1) }],
    ["orNone(() => require('./x'))", { 'x.js': exporting(2) }],
    ["orNone(() => require.resolve('x'))", { 'node_modules/x/index.js': '' }],
    ["orNone(async () => (await import('./x.mjs')).x)", { 'x.mjs': 'export const x = 1' }],
    [
      "orNone(async () => (await import('./x.mjs')).x)",
      { 'x.mjs': 'export const x = 2' },
      { 'x.mjs': 'export const x = 1' },
    ],
    [
      "import('./x.json', { with: { type: 'json' } }).then((json) => json.default)",
      { 'x.json': '2' },
      { 'x.json': '1' },
    ],
    [
      "require('./x.cjs').then(({ y }) => y)",
      { 'y.mjs': 'export const y = 2' },
      { 'x.cjs': exporting("import('./y.mjs')"), 'y.mjs': 'export const y = 1' },
    ],
  ])('%s', async (expression, change, files = {}) => {
    const { root, write, run } = project(expression, files)
    const before = await run()
    expect(before.failure).toBeUndefined()
    expect(reasonsNotToCache(before.inputs)).toEqual([])
    expect(areCurrent(root, before.inputs)).toBe(true)

    if (typeof change === 'function') change()
    else write(change)
    expect(areCurrent(root, before.inputs)).toBe(false)
    const after = await run()
    expect(after.failure).toBeUndefined()
    expect(after.value).not.toEqual(before.value)
  })

  test('a manifest, which Node does not read again', async () => {
    const manifest = (main) => ({ 'node_modules/x/package.json': JSON.stringify({ main }) })
    const { root, write, run } = project("require('x')", { ...manifest('../../t.json'), 't.json': '1' })
    const { inputs } = await run()
    write(manifest('other.js'))
    expect(areCurrent(root, inputs)).toBe(false)
    expect(reasonsNotToCache((await run()).inputs)).toEqual([expect.stringContaining('package.json')])
  })

  test.each([
    ['cwd()', false],
    ["path.resolve('.')", false],
    ["readFileSync('data/a', 'utf8') + new Date(0).getTime() + process.env.LEVEL", true],
  ])('the project’s place: %s', async (expression, canMove) => {
    const { inputs } = await project(expression).run()
    expect(areCurrent(project(expression).root, inputs)).toBe(canMove)
  })
})

test.each([
  ["child.execFileSync(process.argv[0], ['--version'])", 'child process'],
  ["promisify(child.execFile)(process.argv[0], ['--version'])", 'child process'],
  ["new (require('worker_threads').Worker)('', { eval: true }).terminate()", 'thread'],
  ["orNone(async () => (await fetch('data:,a')).status)", 'network'],
  ["import('node:net').then(() => 0)", 'node:net'],
  ["void require('node:v8')", 'node:v8'],
  ["orNone(() => require('./x.node'))", 'native code'],
  ['Date.now()', 'clock'],
  ['new Date().getTime()', 'clock'],
  ['performance.now()', 'clock'],
  ['process.hrtime.bigint()', 'clock'],
  ['Math.random()', 'random'],
  ['crypto.randomUUID()', 'random'],
  ["require('crypto').randomBytes(1)", 'random'],
  ['os.uptime()', 'os.uptime'],
  ['process.pid', 'process.pid'],
  ["fs.writeFileSync('out', '')", 'fs.writeFile'],
  ["fs.closeSync(fs.openSync('out', 'w'))", 'write'],
  ["fs.statfsSync('.').bfree", 'fs.statfs'],
])('%s stops caching', async (expression, reason) => {
  const { failure, inputs } = await project(expression, { 'x.node': '' }).run()
  expect(failure).toBeUndefined()
  expect(reasonsNotToCache(inputs)).toContainEqual(expect.stringContaining(reason))
})

test('no value of the environment is kept', async () => {
  vi.stubEnv('LEVEL', 'top-secret')
  const { value, inputs } = await project('env.LEVEL + { ...env }.LEVEL').run()
  expect(value).toBe('top-secrettop-secret')
  expect(JSON.stringify(inputs)).not.toContain('secret')
})

test('the root is the working folder, for files and child processes too', async () => {
  const print = "process.argv[0], ['-p', 'process.cwd()']"
  const { root, run } = project(`[
    path.join(cwd(), this.baseDir),
    (fs.copyFileSync('data/a', 'copy'), fs.realpathSync('copy')),
    String(child.execFileSync(${print})).trim(),
    (await promisify(child.execFile)(${print}, { cwd: 'data' })).stdout.trim(),
  ]`)
  expect((await run()).value).toEqual([root, join(root, 'copy'), root, join(root, 'data')])
})

test('what a transform changes reaches no other build', async () => {
  const { run } = project(
    `[parser.parse(), env.LEVEL, ++require('./x.cjs').uses,
      void (parser.constructor.prototype.parse = () => 'patched'), void (env.LEVEL = 1), env.LEVEL].join()`,
    { 'x.cjs': 'exports.uses = 0' },
  )
  expect([(await run()).value, (await run()).value]).toEqual(Array(2).fill('as it was,,1,,,1'))
})

test.each([
  [
    'export default { afterParse() {\nnull.x } }',
    'in afterParse: TypeError: Cannot read properties of null',
    2,
  ],
  [
    'export default class { constructor() {\n\nthrow new RangeError("no") } }',
    'in its constructor: RangeError: no',
    3,
  ],
  ['\nthrow new Error("early")', 'to load: Error: early', 2],
  ['export default { afterParse() {\nprocess.exit(3) } }', 'in afterParse: Error: it exited with code 3', 2],
  [
    'export default { afterParse: () => new Promise(() => setTimeout(() =>\nlate)) }',
    'in afterParse: ReferenceError: late',
    2,
  ],
  ['export default { afterParse() { throw "text" } }', "in afterParse: it threw 'text'"],
  ['export default { afterParse() { throw null } }', 'in afterParse: it threw null'],
  ['export default {', 'to load: SyntaxError'],
  ['import "absent"', "to load: Error: Cannot find package 'absent'"],
])('a crash has the transform’s own error and place: %s', async (text, message, line = undefined) => {
  const { root, run } = project('', { 'crash.mjs': text })
  const { failure } = await run('./crash.mjs')
  expect(failure.message).toContain(`Cannot compile a.ts: the transform crash.mjs failed ${message}`)
  if (line)
    expect(failure.stack[0]).toMatchObject({ file: join(root, 'crash.mjs').replaceAll('\\', '/'), line })
})
