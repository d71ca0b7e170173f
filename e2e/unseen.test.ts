import { describe, expect, test } from 'vitest'
import { config, createProject, spec, verdicts } from './run.ts'

const JAVASCRIPT = `import { test } from 'vitest'\ntest('js', () => {})`

describe('a project in a folder named like a glob', () => {
  const guarded = (guard) => `export function two(): i32 { return 2 }\n${guard}`
  const project = createProject({
    name: 'app (1) {a,b}',
    files: {
      'b.test.js': JAVASCRIPT,
      'a.as.test.ts': spec(`test('as', () => {})`),
      'assembly/both.ts': guarded(
        `if (!ASC_NO_ASSERT && isDefined(VITEST)) test('both', () => expect(two()).toBe(1))`,
      ),
      'assembly/[named].ts': guarded(`const ON = isDefined(VITEST)\nif (ON) test('named', () => {})`),
      'assembly/none.ts': 'export const LIMIT = isDefined(VITEST) ? 1 : 100',
      'assembly/vendor/other.ts': guarded(`if (isDefined(VITEST)) test('vendor', () => {})`),
    },
  })
  project.write({
    'vitest.config.ts': config(
      {
        engines: ['node'],
        include: ['**/*.as.test.ts', '!old/**'],
        sources: [project.path('assembly/**/*.ts'), '!assembly/vendor/**'],
      },
      { coverage: { exclude: ['assembly/**'], reporter: ['json'], reportOnFailure: true } },
    ),
  })

  test('runs its JavaScript tests and all in-source tests, and says that coverage has nothing to measure', async () => {
    const result = await project.run(['--coverage'])
    expect(verdicts(result), result.output).toEqual([
      ' > js: passed',
      'as:node > as: passed',
      'as:node > both: failed',
      'as:node > named: passed',
      expect.stringMatching(/names VITEST but declares no tests.*: skipped/),
    ])
    expect(result.output).toContain(
      'No AssemblyScript was measured: coverage.exclude or coverage.include removes every file',
    )
  })

  test("lists its tests statically, through each of Vitest's ways", async () => {
    project.write({
      'list.js': `import { createVitest } from 'vitest/node'
        const vitest = await createVitest('test', { watch: false })
        const found = await vitest.globTestSpecifications(['a.as', 'b.test'])
        found.sort((a, b) => a.moduleId.localeCompare(b.moduleId))
        const modules = [
          ...(await vitest.experimental_parseSpecifications(found)),
          await vitest.experimental_parseSpecification(found[0]),
          ...(await vitest.collect(['a.as'], { staticParse: true })).testModules,
        ]
        console.log(JSON.stringify(modules.map((each) => [...each.errors(), ...each.children.allTests()].map(({ name }) => name))))
        await vitest.close()`,
    })
    const { stdout, output } = await project.start([], { vitest: 'list.js', reporter: false }).finished()
    expect(stdout.trim(), output).toBe('[["as"],["js"],["as"],["as"]]')
  })
})

describe('--project lets no JavaScript project take an AssemblyScript test', () => {
  const project = createProject({
    files: {
      'packages/core (old)/package.json': '{ "name": "core" }',
      'packages/core (old)/a.test.js': JAVASCRIPT,
      'packages/core (old)/assembly/a.spec.ts': spec(`test('as', () => expect<i32>(1).toBe(1))`),
    },
  })
  const options = { engines: ['node'], include: ['packages/*/assembly/*.spec.ts'] }
  const nested = `import { assemblyscript } from 'vitest-browser-assemblyscript'
    export default { test: { projects: ['packages/*', { plugins: [assemblyscript(${JSON.stringify(options)})], test: { name: 'wasm' } }] } }`

  test.each([
    ['at the root', config(options, { projects: ['packages/*'] }), '--project=!as:*'],
    ['in another project', nested, '--project=core'],
  ])('with the plugin %s', async (_, text, filter) => {
    const result = await project.write({ 'vitest.config.ts': text }).run([filter])
    expect(verdicts(result), result.output).toEqual(['core > js: passed'])
    expect(result.code).toBe(0)
  })
})

test('results are not replayed when the imports module reads a file', async () => {
  const project = createProject({
    files: {
      'vitest.config.ts': config({ engines: ['node'], imports: 'host.js', resultCache: true }),
      'host.js': `import { readFileSync } from 'node:fs'
        export default () => ({ host: { read: () => Number(readFileSync('data.txt', 'utf8')) } })`,
      'data.txt': '1',
      'a.as.test.ts': spec(
        `\n@external('host', 'read') declare function read(): i32\ntest('a', () => expect(read()).toBe(1))`,
      ),
    },
  })
  const first = await project.run([], { env: { VITEST_AS_DEBUG: '1' } })
  expect(first.output).toMatch(
    /results of .*a\.as\.test\.ts are not cached: the imports module imports node:fs/,
  )
  expect(first.code).toBe(0)
  expect(verdicts(await project.write({ 'data.txt': '2' }).run())).toEqual(['as:node > a: failed'])
})
