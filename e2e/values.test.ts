import { isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { TWO_ENGINES, config, createProject, spec } from './run.ts'

// Random values are written out in both languages. JavaScript is the model, for equality and for printing.

const CLASSES = {
  Real: 'f64',
  Whole: 'i64',
  Text: 'string',
  Flag: 'bool',
  Bytes: 'u8[]',
  List: 'Array<Part | null>',
  Table: 'Map<string, Part | null>',
  Bag: 'Set<Part | null>',
}
const quote = (text) =>
  `"${text.replace(/[^\w ]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)}"`

function values(isNarrow) {
  const pick = (narrow, wide) => (isNarrow ? fc.constantFrom(...narrow) : wide)
  const text = pick(
    ['', 'a'],
    fc.oneof(fc.string({ unit: 'grapheme', maxLength: 4 }), fc.constantFrom('`${a}\\', '\0')),
  )
  const tagged = (kind, value) => fc.record({ kind: fc.constant(kind), value })
  const size = { maxLength: isNarrow ? 2 : 4 }
  return fc.letrec((tie) => ({
    part: fc.oneof(
      { maxDepth: 3 },
      fc.constant(null),
      tagged('Real', pick([0, -0, NaN], fc.double())),
      tagged('Whole', pick([2n ** 62n, 2n ** 62n + 1n], fc.bigInt(-(2n ** 63n) + 1n, 2n ** 63n - 1n))),
      tagged('Text', text),
      tagged('Flag', fc.boolean()),
      tagged('Bytes', fc.array(pick([0, 1], fc.nat(255)), size)),
      tagged('List', fc.array(tie('part'), size)),
      tagged('Table', fc.uniqueArray(fc.tuple(text, tie('part')), { ...size, selector: ([key]) => key })),
      tagged('Bag', fc.array(tie('part'), size)),
    ),
  })).part
}

function write(part, language) {
  if (part === null) return 'null'
  const { kind, value } = part
  const inner = (each) => write(each, language)
  const create = (name) => (language === 'as' ? `new ${CLASSES[kind]}()` : `new ${name}()`)
  const real = () =>
    Object.is(value, -0) ? '-0.0' : Number.isFinite(value) ? value.toExponential() : String(value)
  const argument = {
    Real: real,
    Whole: () => (language === 'as' || Number.isSafeInteger(Number(value)) ? value : `${value}n`),
    Text: () => quote(value),
    Flag: () => value,
    Bytes: () => `[${value}]`,
    List: () => `[${value.map(inner)}]`,
    Table: () => create('Map') + value.map(([key, each]) => `.set(${quote(key)}, ${inner(each)})`).join(''),
    Bag: () => create('Set') + value.map((each) => `.add(${inner(each)})`).join(''),
  }[kind]()
  return `new ${kind}(${argument})`
}

const AS_CLASSES = `\nclass Part {}\n${Object.entries(CLASSES)
  .map(([name, type]) => `class ${name} extends Part { constructor(public value: ${type}) { super() } }`)
  .join('\n')}\n`
const JS_CLASSES = Object.keys(CLASSES)
  .map((name) => `class ${name} { constructor(value) { this.value = value } }`)
  .join('\n')

/** Equal by construction, but with its maps and sets in another order. */
const reorder = (part) =>
  part && {
    ...part,
    value:
      {
        List: () => part.value.map(reorder),
        Bag: () => part.value.map(reorder).toReversed(),
        Table: () => part.value.map(([key, each]) => [key, reorder(each)]).toReversed(),
      }[part.kind]?.() ?? part.value,
  }

test('equality and snapshots of random values are those of JavaScript', async () => {
  const narrow = fc.sample(values(true), { seed: 1, numRuns: 1500 }).filter(Boolean)
  const byKind = narrow.toSorted((a, b) => a.kind.localeCompare(b.kind))
  const pairs = byKind.flatMap((part, index) =>
    index % 4 === 0 && index > 0 ? [[part, index % 12 === 0 ? reorder(part) : byKind[index - 1]]] : [],
  )
  const model = new Function(
    `${JS_CLASSES}\nreturn [${pairs.map(([a, b]) => `[${write(a, 'js')}, ${write(b, 'js')}]`)}]`,
  )()
  const expected = model.map(([a, b]) => (isDeepStrictEqual(a, b) ? 'passed' : 'failed'))
  expect(
    Math.min(...['passed', 'failed'].map((state) => expected.filter((each) => each === state).length)),
  ).toBeGreaterThan(80)

  const wide = fc.sample(values(false), { seed: 1, numRuns: 120 })
  const snapshots = (language) =>
    `test('printed', () => {\n${wide.map((part) => `expect(${write(part, language)}).toMatchSnapshot()`).join('\n')}\n})`
  const project = createProject({
    files: {
      'vitest.config.ts': config({ engines: TWO_ENGINES }),
      'equal.as.test.ts': spec(
        AS_CLASSES +
          pairs
            .map(
              ([a, b], index) =>
                `test('${index}', () => { expect(${write(a, 'as')}).toEqual(${write(b, 'as')}) })`,
            )
            .join('\n'),
      ),
      'printed.as.test.ts': spec(AS_CLASSES + snapshots('as')),
      'printed.test.js': `import { expect, test } from 'vitest'\n${JS_CLASSES}\n${snapshots('js')}`,
    },
  })
  const result = await project.run()
  for (const engine of TWO_ENGINES) {
    expect(result.files.flatMap(({ errors }) => errors)).toEqual([])
    expect(pairs.map((_, index) => result.test(String(index), engine).state)).toEqual(expected)
    expect(result.test('printed', engine)).toMatchObject({ state: 'passed', errors: [] })
  }
  expect(project.read('__snapshots__/printed.as.test.ts.snap')).toBe(
    project.read('__snapshots__/printed.test.js.snap'),
  )
})
