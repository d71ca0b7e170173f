import { beforeAll, describe, expect, test } from 'vitest'
import { TWO_ENGINES, config, createProject, spec } from './run.ts'

const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le')
const FORMS = {
  clean: (text) => text,
  bom: (text) => `\ufeff${text}`,
  crlf: (text) => text.replaceAll('\n', '\r\n'),
  cr: (text) => text.replaceAll('\n', '\r'),
  'utf-16le': (text) => utf16(text.replaceAll('\n', '\r\n')),
  'utf-16be': (text) => utf16(text).swap16(),
  'with space': (text) => text,
  '#1 100% [a] (b) é 日本': (text) => text,
}
const SOURCE = `// Größe 🌎
export function größe(text: string): i32 {
  if (text == 'ü') throw new Error('kein ü 🌎')
  return text.length
}`
const TEST = spec(`import { größe } from './größe'
test('zählt 🌎', () => expect(größe(\`a
b\`)).toBe(LIMIT))
test('wirft', () => {
  größe('ü')
})
test('stores', () => expect(pixels([0], 1, 1)).toMatchScreenshot())`)

describe('files as people save them', () => {
  const files = Object.entries(FORMS).flatMap(([name, save]) => [
    [`assembly/${name}/größe.ts`, save(SOURCE)],
    [`assembly/${name}/same.as.test.ts`, save(TEST)],
  ])
  const project = createProject({
    name: 'my project é [1] 50%',
    files: {
      ...Object.fromEntries(files),
      'refused/größe.ts': Buffer.from(SOURCE, 'latin1'),
      'refused/imports.as.test.ts': TEST,
      'refused/utf-32.as.test.ts': Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]),
      'asconfig.json': utf16('{\r\n "options": { "use": ["LIMIT=3"] } }'),
      'vitest.config.ts': config(
        { engines: TWO_ENGINES },
        { coverage: { reportOnFailure: true, reporter: 'json' } },
      ),
    },
  })

  let result
  beforeAll(async () => {
    result = await project.run(['--coverage', '-u'])
  })

  test('give the verdicts, lines and coverage of a clean file', () => {
    const coverage = JSON.parse(project.read('coverage/coverage-final.json'))
    const story = (name) => ({
      tests: result.tests
        .filter(({ file }) => file === `assembly/${name}/same.as.test.ts`)
        .map(({ project: engine, name: title, state, location, errors }) =>
          JSON.stringify([engine, title, state, location, errors]).replaceAll(`/${name}/`, '/'),
        )
        .toSorted(),
      coverage: { ...coverage[project.path(`assembly/${name}/größe.ts`)], path: '', hash: '' },
    })
    expect(
      result.tests.filter(({ state }) => state === 'passed'),
      result.output,
    ).toHaveLength(2 * TWO_ENGINES.length * Object.keys(FORMS).length)
    expect(result.test('wirft').errors).toMatchObject([
      { message: 'kein ü 🌎', frames: [{ method: 'größe', line: 3 }, { line: 5 }] },
    ])
    expect(story('clean').coverage.f).toEqual({ 0: 2 * TWO_ENGINES.length })
    const codeFrame = (name) =>
      result.output.split(`❯ größe assembly/${name}/größe.ts`)[1].split('\n\n')[0].replace(`/${name}/`, '/')
    expect(codeFrame('clean')).toMatch(/3\|.*kein ü 🌎.*\n +\| +\^\n/)
    for (const name of Object.keys(FORMS)) {
      expect(story(name), name).toEqual(story('clean'))
      // Vitest's own frame shows the mark.
      expect(codeFrame(name).replace('\ufeff', ''), name).toBe(codeFrame('clean'))
    }
  })

  test('in another encoding are refused by name', () => {
    expect(result.file('refused/imports.as.test.ts').errors[0].message).toMatch(
      /größe\.ts: line 1 is not valid UTF-8.*Windows-1252.*Save it as UTF-8/,
    )
    expect(result.file('refused/utf-32.as.test.ts').errors[0].message).toContain('encoded as UTF-32')
  })
})
