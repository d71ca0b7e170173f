import { describe, expect, test } from 'vitest'
import { build, countsByLine, expectedByLine } from './fixtures/build.ts'

// A line of a fixture ends with the hits of what starts on it: `f` a function, `s` a statement, `b` a branch.
describe.each([[[]], [['-O3']], [['--runtime', 'stub']]])('with flags %j', (flags) => {
  test.each(['folding', 'flow', 'calls', 'hints'])(
    'counts %s, and computes what it does uninstrumented',
    async (name) => {
      const plain = await build(name, { flags, coverage: false })
      const covered = await build(name, { flags })
      expect(covered.main()).toBe(plain.main())
      expect(countsByLine(covered)).toEqual(expectedByLine(name))
      expect(covered.diagnostics).toBe(plain.diagnostics)
    },
  )
})

test('leaves memory, constants and inlining as they are', async () => {
  for (const name of ['folding', 'calls']) {
    const [plain, covered] = [await build(name, { coverage: false }), await build(name)]
    const declarations = (wat: string): string[] =>
      wat
        .split('\n')
        .filter((line) => /^ \((func|global|data|memory) /.test(line) && !/coverage|start/.test(line))
    expect(declarations(covered.wat)).toEqual(declarations(plain.wat))
    plain.main()
    covered.main()
    expect(Buffer.from(covered.memory.buffer).equals(Buffer.from(plain.memory.buffer))).toBe(true)
  }
})

test.each([[[]], [['-O3']]])(
  'keeps what ran before a trap, and nothing after it, with flags %j',
  async (flags) => {
    const covered = await build('traps', { flags })
    for (const kind of [0, 1, 2, 3]) expect(() => covered.main(kind)).toThrow()
    expect(countsByLine(covered)).toEqual(expectedByLine('traps'))
  },
)

test('leaves the source position of a trap as it is', async () => {
  const [plain, covered] = [await build('traps', { coverage: false }), await build('traps')]
  const kinds = [0, 1, 2, 3]
  expect(kinds.map(covered.trapPositions)).toEqual(kinds.map(plain.trapPositions))
  expect(plain.trapPositions(0)[0]).toMatch(/^traps\.ts:\d+:\d+$/)
})

test('resets the counters when it reports them', async () => {
  const covered = await build('flow')
  covered.main()
  expect(covered.takeCounts().size).toBeGreaterThan(0)
  expect(covered.takeCounts().size).toBe(0)
})

test('does not count what a transform adds, and follows what it replaces', async () => {
  const covered = await build('generated', {
    afterParse(as, source) {
      const [answer, main] = source.statements as any[]
      const parser = new as.Parser()
      parser.parseFile(
        'function extra(): i32 { return isDefined(main) ? 1 : 2 }\nextra();\nlet x = extra()',
        'generated.ts',
        true,
      )
      const [extra, call, variable] = parser.sources[0].statements as any[]
      source.statements.push(extra)
      main.body.statements.unshift(call)
      answer.declarations[0].initializer = variable.declarations[0].initializer
    },
  })
  expect(covered.main()).toBe(1)
  expect(countsByLine(covered)).toEqual(expectedByLine('generated'))
})

test('names a file that a transform parsed again, instead of showing 0%', async () => {
  const covered = await build('generated', {
    afterParse(as, source) {
      const parser = new as.Parser()
      parser.parseFile(source.text, source.normalizedPath, true)
      source.statements = parser.sources[0].statements
    },
  })
  expect(covered.map.files[0].problem).toMatch(/transform replaced/)
})
