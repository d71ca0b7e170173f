import { existsSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { BROWSERS, config, createProject, spec } from './run.ts'

const SNAP = '__snapshots__/a.as.test.ts.snap'
const states = (result) => result.tests.map(({ state }) => state)

describe('snapshots', () => {
  const project = createProject({
    files: {
      'vitest.config.ts': config({ engines: [...BROWSERS, 'node'] }, { maxWorkers: 4 }),
      'a.as.test.ts': spec(`
class Pet { constructor(public name: string, public ages: Map<string, u64>, public owner: Pet | null = null) {} }
test('stores \`\${text}\`', () => {
  expect(new Pet('R\\\\e\`x\${1}', new Map<string, u64>().set('a', u64.MAX_VALUE))).toMatchSnapshot()
  expect(new Float32Array(1)).toMatchSnapshot('hint')
})
test('inline', () => {
  expect([1, 2]).toMatchInlineSnapshot()
  expect('a \`b\` \\\\').toMatchInlineSnapshot()
})`),
    },
  })
  const inNode = (args = [], env = {}) => project.run(['--project=as:node', ...args], { env })

  test('are not written in CI', async () => {
    const result = await inNode([], { CI: 'true' })
    expect(states(result)).toEqual(['failed', 'failed'])
    expect(existsSync(project.path(SNAP))).toBe(false)
  })

  test('are written once, by engines that run side by side', async () => {
    const result = await project.run()
    expect(states(result), result.output).toEqual(Array(8).fill('passed'))
    expect(result.output).toMatch(/Snapshots +4 written/)
    expect(project.read(SNAP)).toContain(
      'Pet {\n  "ages": Map {\n    "a" => 18446744073709551615n,\n  },\n  "name": "R\\\\e\\`x\\${1}",\n  "owner": null,\n}',
    )
    expect(project.read(SNAP)).toContain('> hint 1`] = `\nFloat32Array [\n  0,\n]')
    expect(project.read('a.as.test.ts')).toContain(
      'expect([1, 2]).toMatchInlineSnapshot(`\n    [\n      1,\n      2,\n    ]\n  `)',
    )
    expect((await inNode([], { CI: 'true' })).code).toBe(0)
  })

  test('fail with a diff and a line, until -u', async () => {
    project
      .edit('a.as.test.ts', 'new Float32Array(1)', 'new Float32Array(2)')
      .edit('a.as.test.ts', 'expect([1, 2])', 'expect([1, 3])')
    const [stored, inline] = (await inNode()).tests.map(({ errors: [error] }) => error)
    expect(stored).toMatchObject({
      message: expect.stringContaining('mismatched'),
      frames: [{ file: 'a.as.test.ts', line: 5 }],
    })
    expect(inline.diff).toContain('-   2,\n+   3,')
    expect((await inNode(['-u'])).output).toMatch(/2 updated/)
    expect((await inNode([], { CI: 'true' })).code).toBe(0)
  })

  test('are reported when obsolete, and removed by -u', async () => {
    project.edit('a.as.test.ts', "expect(new Float32Array(2)).toMatchSnapshot('hint')", '')
    expect((await inNode()).output).toMatch(/1 obsolete/)
    await inNode(['-u'])
    expect(project.read(SNAP)).not.toContain('hint')
  })

  test('do not hide a difference between engines under -u', async () => {
    project.write({
      'a.as.test.ts': spec(`
test('stored', () => expect(currentEngine() == 'webkit').toMatchSnapshot())
test('inline', () => expect(currentEngine() == 'webkit').toMatchInlineSnapshot())`),
    })
    const result = await project.run(['-u', '--project=as:webkit', '--project=as:node'])
    expect(states(result).toSorted()).toEqual(['failed', 'failed', 'passed', 'passed'])
    expect(result.output).toMatch(/One snapshot cannot serve both (webkit and node|node and webkit)/)
    expect(project.read(SNAP).match(/exports\[/g)).toHaveLength(1)
  })

  test('leave a UTF-16 file with CRLF as it is saved', async () => {
    const saved = (argument) =>
      Buffer.from(
        `\ufeff${spec(`\r\ntest('é', () => expect('é').toMatchInlineSnapshot(${argument}))\r\n`)}`,
        'utf16le',
      )
    await project.write({ 'a.as.test.ts': saved(''), [SNAP]: null }).run(['--project=as:node'])
    expect(readFileSync(project.path('a.as.test.ts')).toString('utf16le')).toBe(
      saved('`"é"`').toString('utf16le'),
    )
  })
})
