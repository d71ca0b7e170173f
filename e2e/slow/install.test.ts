import { execFile } from 'node:child_process'
import { cpSync, existsSync, readFileSync, statSync, symlinkSync } from 'node:fs'
import { basename, delimiter, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { publint } from 'publint'
import { beforeAll, describe, expect, test } from 'vitest'
import { BROWSERS, Project, REPO, scratchFolder, spec, userEnv, verdicts } from '../run.ts'
import { samplesOf } from '../support/docs.ts'
import { WORKFLOW } from '../support/workflow.ts'

const NAME = 'vitest-browser-assemblyscript'
const [INSTALL, RUN] = samplesOf('README.md', 'sh').map(({ code }) => code.trim())
const QUICK_START = Object.fromEntries(samplesOf('README.md', 'ts').map(({ file, code }) => [file, code]))
const QUIET_NPM = { npm_config_audit: 'false', npm_config_fund: 'false', npm_config_prefer_offline: 'true' }

/** Runs a command line as a user would, and returns all that it printed. */
async function shell({ root }, command, env = {}) {
  const options = { cwd: root, env: { ...userEnv(), ...QUIET_NPM, ...env }, timeout: 280_000 }
  const { stdout, stderr } = await promisify(execFile)('sh', ['-c', command], options).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`)
  })
  return stdout + stderr
}

const emptyProject = (manifest = {}) =>
  new Project(scratchFolder('install')).write({
    'package.json': JSON.stringify({ type: 'module', ...manifest }),
  })

const clone = new Project(scratchFolder('clone'))
const tools = emptyProject()
const NODE_24 = { PATH: `${tools.path('node_modules/.bin')}${delimiter}${process.env.PATH}` }
let tarball

beforeAll(async () => {
  // Packing builds, and the other tests are using the checkout's build.
  const filter = (path) => !['node_modules', 'dist', '.git'].includes(basename(path))
  cpSync(REPO, clone.root, { recursive: true, filter })
  await shell(
    clone,
    'git init -q && git add -A && git -c user.name=test -c user.email=test@example.invalid commit -qm all',
  )
  symlinkSync(join(REPO, 'node_modules'), clone.path('node_modules'))
  const [packed] = await Promise.all([
    shell(clone, 'npm pack --silent'),
    shell(tools, 'npm install node@24 pnpm@10'),
  ])
  tarball = clone.path(/\S+\.tgz/.exec(packed)[0])
})

async function expectQuickStartToRun(project, env) {
  const output = await shell(project.write(QUICK_START), RUN, env)
  for (const engine of BROWSERS) expect(output).toContain(`as:${engine} is `)
  expect(output).toMatch(/Tests +3 passed \(3\)/)
}

/** One engine's jobs, of which the second has no file, and the merge. */
async function expectWorkflowToRun(project, env) {
  project.write({ 'vitest.config.ts': WORKFLOW.config })
  for (const args of [...WORKFLOW.shards.map((shard) => WORKFLOW.job('chromium', shard)), WORKFLOW.merge])
    await shell(project, `npx vitest ${args.join(' ')}`, env)
  expect(
    WORKFLOW.published.filter((folder) => existsSync(project.path(`${folder}/index.html`))),
  ).toHaveLength(2)
}

/** What depends most on the versions of Vitest and asc, in one run. */
async function expectFeaturesToWork(project, options) {
  project.write({
    ...QUICK_START,
    'broken.as.test.ts': spec(`missing()`),
    'features.as.test.ts': spec(`
class Point { constructor(public x: i32) {} }
test('stores', () => {
  expect(markup('<b>bold</b>')).toMatchScreenshot()
  expect(new Point(1)).toMatchSnapshot()
  expect(7).toMatchInlineSnapshot()
  expect(new Point(2)).toMatchAcrossEngines()
})
test('fails', () => expect(new Point(1)).toEqual(new Point(2)))`),
  })
  const engines = ['chromium', 'webkit']
  const chosen = engines.map((engine) => `--project=as:${engine}`)
  const result = await project.run([...chosen, '-u', '--coverage', '--coverage.reportOnFailure'], options)
  const expected = ['fails: failed', 'gcd > of 12 and 18: passed', 'stores: passed']
  expect(verdicts(result), result.output).toEqual(
    engines.flatMap((engine) => expected.map((each) => `as:${engine} > ${each}`)),
  )
  expect(result.test('fails', 'webkit').errors[0].frames[0].line).toBe(9)
  expect(result.file('broken.as.test.ts', 'chromium').errors[0].message).toContain(
    "Cannot find name 'missing'",
  )
  expect(project.read('features.as.test.ts')).toContain('expect(7).toMatchInlineSnapshot(`7`)')
  expect(project.read('__snapshots__/features.as.test.ts.snap')).toContain('Point {')
  expect(existsSync(project.path('__screenshots__/features.as.test.ts'))).toBe(true)
  expect(
    JSON.parse(project.read('coverage/coverage-final.json'))[project.path('assembly/gcd.ts')].f[0],
  ).toBeGreaterThanOrEqual(2)
}

/** These commands differ in each major version of Vitest. */
async function expectListAndBenchToWork(project, options) {
  const listed = await project
    .start(['list', 'gcd', '--project=as:chromium'], { ...options, reporter: false })
    .finished()
  expect(listed.stdout.trim(), listed.output).toBe(
    '[as:chromium] assembly/gcd.as.test.ts > gcd > of 12 and 18',
  )

  project.write({
    'a.as.bench.ts': `import { bench } from '${NAME}/assembly'
bench('waits', () => { const end = performance.now() + 2; while (performance.now() < end); })`,
  })
  const timed = await project
    .start(['bench', '--run', '--project=*as:chromium*'], { ...options, reporter: false })
    .finished()
  // No more than 500 such waits fit into a second, so a higher rate is not the engine's.
  const [, rate] = /Operations a second\n +chromium\n +([\d,.]+) ±/.exec(timed.output) ?? []
  expect(Number(rate), timed.output).toBeLessThanOrEqual(500)
  expect(timed.code).toBe(0)
}

const versionOf = (project, name) => JSON.parse(project.read(`node_modules/${name}/package.json`)).version

describe('the package', () => {
  test('is small, and publint has nothing against it', async () => {
    expect(statSync(tarball).size).toBeLessThan(500_000)
    const pack = { tarball: new Uint8Array(readFileSync(tarball)).buffer }
    expect((await publint({ pack, level: 'warning' })).messages).toEqual([])
  })
})

describe('installed', { timeout: 400_000 }, () => {
  test('from the tarball by npm, with no scripts, on Vitest 5 and Node 24', async () => {
    const project = emptyProject()
    const env = { ...NODE_24, npm_config_ignore_scripts: 'true' }
    await shell(project, INSTALL.replace(NAME, tarball), env)
    expect(versionOf(project, 'vitest')).toMatch(/^5\./)
    await expectQuickStartToRun(project, env)
    await shell(project, WORKFLOW.install, env)
    await expectWorkflowToRun(project, env)
    const options = { node: tools.path('node_modules/node/bin/node') }
    await expectFeaturesToWork(project, options)
    await expectListAndBenchToWork(project, options)
  })

  test('by pnpm, on Vitest 3.2 and asc 0.28.9', async () => {
    const project = emptyProject()
    const packages = 'vitest@3.2 @vitest/coverage-v8@3.2 assemblyscript@0.28.9 playwright'
    await shell(project, `pnpm add --save-dev --ignore-scripts ${tarball} ${packages}`, NODE_24)
    await expectFeaturesToWork(project)
    await expectListAndBenchToWork(project)
  })

  test('from a git URL, hoisted in a workspace, on Vitest 4.1', async () => {
    const workspace = emptyProject({ workspaces: ['packages/*'] })
    const project = new Project(workspace.path('packages/one')).write({
      'package.json': '{ "name": "one", "type": "module" }',
    })
    const install = INSTALL.replace(NAME, `git+${pathToFileURL(clone.root)}`).replace(
      ' vitest ',
      ' vitest@4.1 ',
    )
    await shell(project, `${install} @vitest/coverage-v8@4.1`)
    expect(existsSync(project.path(`node_modules/${NAME}`))).toBe(false)
    await expectQuickStartToRun(project)
    await expectFeaturesToWork(project, { vitest: workspace.path('node_modules/vitest/vitest.mjs') })
  })
})
