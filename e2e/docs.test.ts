import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { globSync } from 'tinyglobby'
import { describe, expect, test } from 'vitest'
import { CANVAS_BROWSERS, REPO, config, createProject } from './run.ts'
import { samplesOf } from './support/docs.ts'

/** Two browsers are enough for the samples that draw or compare engines, and these start soonest. */
const ENGINES = CANVAS_BROWSERS.filter((name) => name !== 'firefox')
const PAGES = globSync(['README.md', 'docs/*.md'], { cwd: REPO })
const textOf = (page) => readFileSync(join(REPO, page), 'utf8')

describe('the code samples', () => {
  const samples = PAGES.flatMap((page) => samplesOf(page, 'ts'))
  const isConfig = ({ file }) => !file || file === 'vitest.config.ts'
  const files = samples.filter((sample) => !isConfig(sample))
  const configs = samples.filter(isConfig).map(({ code }) => code)
  const hosts = files.filter(({ file }) => file.endsWith('imports.ts')).map(({ file }) => file)
  const PRELUDE = `import { defineConfig } from 'vitest/config'\nimport { assemblyscript } from 'vitest-browser-assemblyscript'\n`

  const project = createProject({
    files: {
      ...Object.fromEntries(files.map(({ file, code }) => [file, code])),
      'assembly/fixtures/greeting.txt': 'Grüß dich',
      // A config is a sample that the plugin must accept.
      ...Object.fromEntries(
        configs.map((code, index) => [
          `configs/${index}.test.ts`,
          `${code.includes('import ') ? '' : PRELUDE}${code}\ntest('loads', () => {})`,
        ]),
      ),
      'all-imports.ts': `${hosts.map((file, index) => `import host${index} from './${file}'`).join('\n')}
        export default (context) => ({ ${hosts.map((_, index) => `...host${index}(context)`)} })`,
      'vitest.config.ts': config(
        { engines: ENGINES, imports: 'all-imports.ts' },
        { globals: true, isolate: false },
      ),
    },
  })

  test('are each a config or a file of its own', () => {
    expect(new Set(files.map(({ file }) => file)).size).toBe(files.length)
    for (const code of configs) expect(code).toContain('assemblyscript(')
  })

  test('pass in browsers', async () => {
    const result = await project.run(['-u'])
    expect(result.code, result.output).toBe(0)
    const withTests = files.filter(({ code }) => /^\s*test[.(]/m.test(code))
    expect(result.files).toHaveLength(withTests.length * ENGINES.length + configs.length)
    for (const { file, code } of files) expect(project.read(file)).toBe(code)
  })

  test('and so does the benchmark', async () => {
    const result = await project
      .start(['bench', '--run', '--project=as:chromium'], { reporter: false })
      .finished()
    expect(result.output).toContain('Operations a second')
    expect(result.code).toBe(0)
  })
})

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const broken = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
    ([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page
      if (!existsSync(join(REPO, target))) return true
      const headings = anchor ? textOf(target).match(/(?<=^#+ ).*/gm) : []
      return (
        anchor &&
        !headings.some(
          (each) =>
            each
              .toLowerCase()
              .replace(/[^\w -]/g, '')
              .replaceAll(' ', '-') === anchor,
        )
      )
    },
  )
  expect(broken.map(([link]) => link)).toEqual([])
})
