import { describe, expect, test } from 'vitest'
import { BROWSERS, REPO, createProject, spec } from './run.ts'

const project = createProject({
  fixture: `${REPO}examples/cross-engine`,
  files: {
    'values.as.test.ts': spec(`
class Node { next: Node | null = null; names: Map<string, i64> = new Map() }
let seen = 0
beforeAll(() => { seen = 7 })
test('any value', () => {
  const node = new Node()
  node.next = node
  node.names.set('a', seen)
  expect(node).toMatchAcrossEngines()
  expect(Math.random()).toMatchAcrossEngines()
})
test('a nested difference', () => {
  const node = new Node()
  node.next = new Node()
  node.next!.names.set('a', currentEngine().length)
  expect([node]).toMatchAcrossEngines('list')
})
test('one engine fails first', () => {
  assert(currentEngine() != 'webkit', 'not here')
  expect(1).toMatchAcrossEngines()
})
test('one engine skips', (context: TestContext) => {
  if (context.engine == 'webkit') context.skip()
  expect(context.engine.length > 6).toMatchAcrossEngines()
})
test('differs', () => expect(currentEngine()).not.toBe('firefox'))`),
  },
})

const messages = (result) =>
  result.tests.map(({ project: name, name: title, errors }) => [name, title, errors[0]?.message]).toSorted()

describe('toMatchAcrossEngines', () => {
  let first

  test('shows each engine’s value, the same in all of them', async () => {
    first = await project.run(['--maxWorkers=1'])
    for (const engine of BROWSERS) {
      const message = (name) => first.test(name, engine).errors[0]?.message
      expect(first.test('any value', engine).state).toBe('passed')
      expect(first.test("AssemblyScript's own sine is the same everywhere", engine).state).toBe('passed')
      expect(message("the host's sine is not")).toMatch(
        /"Math.sin" .* differs at \[\d+\]\n {2}chromium .* \(f64 0x\w{16}\)\n {2}firefox /,
      )
      expect(message("the host's sine is not")).toBe(first.test("the host's sine is not").errors[0].message)
      expect(message('a nested difference')).toBe(
        'expected "list" to be the same in every engine, but it differs at [0].next.names.values()[0]\n  chromium  8\n  firefox   7\n  webkit    6',
      )
      expect(first.test('a nested difference', engine).errors[0].frames[0].line).toBe(16)
    }
    expect(first.test('one engine fails first', 'firefox').errors[0].message).toContain(
      'webkit    no value: not here',
    )
    expect(BROWSERS.map((engine) => first.test('one engine skips', engine).state)).toEqual([
      'passed',
      'passed',
      'skipped',
    ])
  })

  // What a NaN's payload becomes is up to the processor as well.
  test.runIf(process.arch === 'x64')('shows the bits of a NaN', () => {
    expect(first.test('nor is the payload of a NaN').errors[0].message).toMatch(
      /chromium +NaN \(f32 0xffc00000\)\n +firefox +NaN \(f32 0x7fc00123\)/,
    )
  })

  test('ends with a table of the verdicts that differ', () => {
    expect(first.output).toContain(
      'Verdicts that differ by engine\n  chromium  firefox  webkit\n    passed   FAILED  passed  values.as.test.ts > differs\n\n',
    )
  })

  test('gives the same with many workers, in another order', async () => {
    expect(messages(await project.run(['--maxWorkers=4', '--sequence.shuffle.files']))).toEqual(
      messages(first),
    )
  })

  test('says that nothing was compared with one engine', async () => {
    const result = await project.run(['--project=as:chromium', 'floats'])
    expect(result.output).toContain('toMatchAcrossEngines compared nothing: only chromium ran this test')
    expect(result.output).not.toMatch(/as:firefox is|differ by engine/)
    expect(result.code).toBe(0)
  })
})

test('a module that needs a feature an engine lacks fails there, with that cause', async () => {
  const result = await createProject({
    files: {
      'vitest.config.ts': `import { assemblyscript } from 'vitest-browser-assemblyscript'
        export default { plugins: [assemblyscript({ engines: ['chromium', 'node'], compilerFlags: ['--enable', 'gc'] })] }`,
      'a.as.test.ts': spec(`test('i31', () => expect(i31.get(i31.new(5))).toBe(5))`),
    },
  }).run()
  expect(result.test('i31', 'chromium').state, result.output).toBe('passed')
  // Node has had this feature since version 22.
  if (!process.versions.node.startsWith('20.')) return
  expect(result.file('a.as.test.ts', 'node').errors[0].message).toContain(
    'node cannot load the module, which may use a WebAssembly feature that this engine lacks',
  )
  expect(result.output).toMatch(/loaded +FAILED +a\.as\.test\.ts/)
})
