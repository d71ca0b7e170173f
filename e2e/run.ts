import { spawn } from 'node:child_process'
import { once } from 'node:events'
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { stripVTControlCharacters } from 'node:util'
import { inject } from 'vitest'

export const REPO = fileURLToPath(new URL('..', import.meta.url))

/** Truncating is a change of its own to a watcher, and on a busy machine can get a rerun of its own. */
function overwrite(path, content) {
  const size = statSync(path, { throwIfNoEntry: false })?.size
  writeFileSync(path, content, { flag: size > 0 && size <= Buffer.byteLength(content) ? 'r+' : 'w' })
}
export const BROWSERS = ['chromium', 'firefox', 'webkit']
export const ENGINES = [...BROWSERS, 'node']
/** Playwright's WebKit has no `OffscreenCanvas` on Windows. */
export const CANVAS_BROWSERS = BROWSERS.filter((name) => name !== 'webkit' || process.platform !== 'win32')
/** For questions that are not about browsers. These two differ in JavaScript engine, binary and transport. */
export const TWO_ENGINES = ['webkit', 'node']
export const API = 'vitest-browser-assemblyscript/assembly'

/** The text of a `vitest.config.ts` with the plugin. */
export const config = (
  options = {},
  test = {},
) => `import { assemblyscript } from 'vitest-browser-assemblyscript'
export default { plugins: [assemblyscript(${JSON.stringify(options)})], test: ${JSON.stringify(test)} }`

/** The text of an AssemblyScript test file. The import shares the first line, so line numbers are the body's. */
export const spec = (body) =>
  `import { TestContext, TestOptions, afterAll, afterEach, beforeAll, beforeEach, canvas, currentEngine, describe, expect, markup, pixels, test } from '${API}';${body}`

export const scratchFolder = (name = 'project') =>
  realpathSync(mkdtempSync(join(inject('scratch'), `${name}-`)))

/** The environment of a user's terminal: no CI, and nothing of the Vitest that runs these tests. */
export const userEnv = () => ({
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(CI|GITHUB_ACTIONS|TEST|NODE_ENV|VITEST.*|npm_(?!config).*|npm_config_ignore_scripts)$/.test(name),
    ),
  ),
  NO_COLOR: '1',
})

/** A project in a folder of its own, outside the checkout. */
export class Project {
  constructor(root) {
    this.root = root
  }

  path(file) {
    return join(this.root, file)
  }

  read(file) {
    return readFileSync(this.path(file), 'utf8')
  }

  /** `fixture` is a folder under `e2e/fixtures`, or an absolute one. */
  copy(fixture) {
    const filter = (path) => !path.endsWith('/node_modules')
    if (fixture) cpSync(resolve(REPO, 'e2e/fixtures', fixture), this.root, { recursive: true, filter })
    return this
  }

  /** A content of null deletes the file. */
  write(files) {
    for (const [file, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(file)), { recursive: true })
      if (content === null) rmSync(this.path(file), { recursive: true })
      else overwrite(this.path(file), content)
    }
    return this
  }

  edit(file, from, to) {
    if (!this.read(file).includes(from)) throw new Error(`${file} has no "${from}"`)
    return this.write({ [file]: this.read(file).replace(from, to) })
  }

  /** Starts the real `vitest` command. */
  start(
    args,
    { env = {}, node = process.execPath, vitest = 'node_modules/vitest/vitest.mjs', reporter = true } = {},
  ) {
    const reportFile = join(scratchFolder('report'), 'report.json')
    const reporters = reporter
      ? ['--reporter=default', `--reporter=${join(REPO, 'e2e/support/reporter.js')}`]
      : []
    const child = spawn(node, [vitest, ...args, ...reporters], {
      cwd: this.root,
      env: { ...userEnv(), E2E_REPORT: reportFile, ...env },
      stdio: ['pipe', 'pipe', 'pipe'],
    })
    // A run that hangs must not outlive the tests.
    setTimeout(() => child.kill(), 600_000).unref()
    return new Running(child, reportFile)
  }

  run(args = [], options = {}) {
    return this.start(['run', ...args], options).finished()
  }
}

/** Adds `test`, `file` and `suite`, which find one by its name and engine, or throw. */
export function searchable(report, output) {
  const finder = (list, key) => (name, engine) => {
    const found = list.find((each) => each[key] === name && (!engine || each.project === `as:${engine}`))
    if (!found) throw new Error(`The report has no "${name}"${engine ? ` in ${engine}` : ''}:\n${output}`)
    return found
  }
  return {
    ...report,
    test: finder(report.tests, 'name'),
    file: finder(report.files, 'file'),
    suite: finder(report.suites, 'name'),
  }
}

class Running {
  stdout = ''
  output = ''

  constructor(child, reportFile) {
    this.child = child
    this.reportFile = reportFile
    this.exited = once(child, 'close')
    child.stdout.setEncoding('utf8').on('data', (text) => (this.stdout += text))
    for (const stream of [child.stdout, child.stderr.setEncoding('utf8')]) {
      stream.on('data', (text) => (this.output += stripVTControlCharacters(text)))
    }
  }

  async until(condition, what) {
    for (
      const deadline = Date.now() + 120_000;
      !condition();
      await new Promise((resume) => setTimeout(resume, 10))
    ) {
      if (Date.now() > deadline || this.child.exitCode !== null)
        throw new Error(`Never saw ${what}:\n${this.output}`)
    }
  }

  /** In watch mode, the report of the next run to end. */
  async nextReport() {
    await this.until(
      () => existsSync(this.reportFile) && readFileSync(this.reportFile, 'utf8').endsWith('}'),
      'a run end',
    )
    const report = this.report()
    rmSync(this.reportFile)
    return report
  }

  report() {
    const empty = { files: [], suites: [], tests: [], unhandled: [] }
    const report = existsSync(this.reportFile) ? JSON.parse(readFileSync(this.reportFile, 'utf8')) : empty
    return searchable(report, this.output)
  }

  async finished() {
    const [code, signal] = await this.exited
    return { code, signal, stdout: this.stdout, output: this.output, ...this.report() }
  }

  stop(signal = 'SIGTERM') {
    this.child.kill(signal)
    return this.finished()
  }
}

/** The checkout's packages are linked in. Projects that are given one `cache` folder reuse each other's builds. */
export function createProject({ fixture, files = {}, name, cache } = {}) {
  const project = new Project(scratchFolder(name))
    .write({ 'package.json': '{ "type": "module" }' })
    .copy(fixture)
  mkdirSync(project.path('node_modules'))
  if (cache) symlinkSync(cache, project.path('node_modules/.cache'))
  for (const each of readdirSync(join(REPO, 'node_modules'))) {
    if (!each.startsWith('.') && !each.startsWith('vitest-pool'))
      symlinkSync(join(REPO, 'node_modules', each), project.path(`node_modules/${each}`))
  }
  symlinkSync(REPO, project.path('node_modules/vitest-browser-assemblyscript'))
  return project.write(files)
}

/** `project > name: state` for each test, sorted. */
export const verdicts = ({ tests }) =>
  tests.map(({ project, name, state }) => `${project} > ${name}: ${state}`).toSorted()
