import { existsSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { TWO_ENGINES, config, createProject, spec } from './run.ts'

const snapOf = (name) => `__snapshots__/${name}.as.test.ts.snap`
const stored = (entries) =>
  `// Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html\n${entries.map(([name, value]) => `\nexports[\`${name}\`] = \`${value}\`;\n`).join('')}`
const inUtf16 = (argument) =>
  Buffer.from(
    `\ufeff${spec(`\r\ntest('é', () => expect('é').toMatchInlineSnapshot(${argument}))\r\n`)}`,
    'utf16le',
  )
const testsOf = (result, name) => result.tests.filter(({ file }) => file === `${name}.as.test.ts`)
const statesOf = (result, name) => testsOf(result, name).map(({ state }) => state)

const project = createProject({
  files: {
    'vitest.config.ts': config({ engines: ['chromium', ...TWO_ENGINES] }, { maxWorkers: 3 }),
    'new.as.test.ts': spec(`
class Pet { constructor(public name: string, public ages: Map<string, u64>, public owner: Pet | null = null) {} }
test('stores \`\${text}\`', () => {
  expect(new Pet('R\\\\e\`x\${1}', new Map<string, u64>().set('a', u64.MAX_VALUE))).toMatchSnapshot()
  expect(new Float32Array(1)).toMatchSnapshot('hint')
})
test('inline', () => {
  expect([1, 2]).toMatchInlineSnapshot()
  expect('a \`b\` \\\\').toMatchInlineSnapshot()
})`),
    'changed.as.test.ts': spec(`
test('stored', () => expect(2).toMatchSnapshot())
test('inline', () => expect([1, 3]).toMatchInlineSnapshot(\`
  [
    1,
    2,
  ]
\`))`),
    [snapOf('changed')]: stored([['stored 1', 1]]),
    'obsolete.as.test.ts': spec(`test('kept', () => expect(1).toMatchSnapshot())`),
    [snapOf('obsolete')]: stored([
      ['kept 1', 1],
      ['kept > hint 1', 2],
    ]),
    'differs.as.test.ts': spec(`
test('stored', () => expect(currentEngine() == 'webkit').toMatchSnapshot())
test('inline', () => expect(currentEngine() == 'webkit').toMatchInlineSnapshot())`),
    'alike.as.test.ts': spec(`class Button { press: () => void = () => {} }
test('a function', () => expect(new Button()).toMatchSnapshot())`),
    'utf-16.as.test.ts': inUtf16(''),
  },
})
const inNode = (args, env = {}) => project.run(['--project=as:node', ...args], { env })

describe('snapshots', () => {
  test('are not written in CI', async () => {
    const before = project.read('new.as.test.ts')
    expect(statesOf(await inNode([], { CI: 'true' }), 'new')).toEqual(['failed', 'failed'])
    expect(existsSync(project.path(snapOf('new')))).toBe(false)
    expect(project.read('new.as.test.ts')).toBe(before)
  })

  test('are written once, by engines that run side by side', async () => {
    const result = await project.run(['new.as'])
    expect(statesOf(result, 'new'), result.output).toEqual(Array(6).fill('passed'))
    expect(result.output).toMatch(/Snapshots +4 written/)
    expect(project.read(snapOf('new'))).toContain(
      'Pet {\n  "ages": Map {\n    "a" => 18446744073709551615n,\n  },\n  "name": "R\\\\e\\`x\\${1}",\n  "owner": null,\n}',
    )
    expect(project.read(snapOf('new'))).toContain('> hint 1`] = `\nFloat32Array [\n  0,\n]')
    expect(project.read('new.as.test.ts')).toContain(
      'expect([1, 2]).toMatchInlineSnapshot(`\n    [\n      1,\n      2,\n    ]\n  `)',
    )
  })

  test('fail with a diff and a line, are reported when obsolete, and leave UTF-16 and CRLF as they are', async () => {
    const result = await inNode(['changed.as', 'obsolete.as', 'utf-16.as'])
    const [inFile, inline] = testsOf(result, 'changed').map(({ errors: [error] }) => error)
    expect(inFile).toMatchObject({
      message: expect.stringContaining('mismatched'),
      frames: [{ file: 'changed.as.test.ts', line: 2 }],
    })
    expect(inline.diff).toContain('-   2,\n+   3,')
    expect(result.output).toMatch(/1 obsolete/)
    expect(readFileSync(project.path('utf-16.as.test.ts')).toString('utf16le')).toBe(
      inUtf16('`"é"`').toString('utf16le'),
    )
  })

  test('are updated and removed by -u, which does not hide a difference between engines', async () => {
    const result = await project.run([
      'changed.as',
      'obsolete.as',
      'differs.as',
      'alike.as',
      '--project=!as:chromium',
      '-u',
    ])
    expect(result.output).toMatch(/2 updated/)
    expect(project.read(snapOf('obsolete'))).toBe(stored([['kept 1', 1]]))

    expect(statesOf(result, 'alike'), result.output).toEqual(['passed', 'passed'])
    expect(statesOf(result, 'differs').toSorted()).toEqual(['failed', 'failed', 'passed', 'passed'])
    expect(result.output).toMatch(/One snapshot cannot serve both (webkit and node|node and webkit)/)
    expect(project.read(snapOf('differs')).match(/exports\[/g)).toHaveLength(1)
  })

  test('then pass in CI', async () => {
    const result = await inNode(['new.as', 'changed.as', 'obsolete.as', 'utf-16.as'], { CI: 'true' })
    expect(
      result.tests.map(({ state }) => state),
      result.output,
    ).toEqual(Array(6).fill('passed'))
    expect(result.code).toBe(0)
  })
})
