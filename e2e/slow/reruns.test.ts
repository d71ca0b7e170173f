import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { BROWSERS, REPO, config, createProject, spec } from '../run.ts'

test('watch mode keeps its browsers, and does not grow over fifty reruns', { timeout: 400_000 }, async () => {
  const returning = (value) => ({
    'assembly/value.ts': `declare function offset(): i32\nexport function value(): i32 { return ${value} + offset() }`,
  })
  const project = createProject({
    files: {
      ...returning(-1),
      'vitest.config.ts': config({ engines: BROWSERS, imports: 'imports.ts' }),
      'imports.ts': 'export default () => ({ value: { offset: () => 0 } })',
      'a.as.test.ts': spec(
        `import { value } from './assembly/value'\ntest('a', () => console.log(value().toString()))`,
      ),
    },
  })
  const running = project.start(['--watch', `--reporter=${join(REPO, 'e2e/support/memory-reporter.js')}`])
  onTestFinished(() => running.stop())
  await running.nextReport()

  // The first ten let the compiler and the engines warm up.
  for (let round = 0; round < 60; round++) {
    project.write(returning(round))
    expect((await running.nextReport()).tests.map(({ logs }) => logs)).toEqual(
      BROWSERS.map(() => `${round}\n`),
    )
  }

  const samples = [...running.output.matchAll(/live (?<live>\S+) resident (?<resident>\S+)/g)].slice(-50)
  expect(samples).toHaveLength(50)
  const growth = (figure) => {
    const sizes = samples.map(({ groups }) => Number(groups[figure]))
    return Math.min(...sizes.slice(-10)) - Math.min(...sizes.slice(0, 10))
  }
  expect(growth('live')).toBeLessThan(10)
  // This takes in the other threads, whose garbage cannot be collected from here.
  expect(growth('resident')).toBeLessThan(150)

  // Nor does any browser keep an old imports module.
  project.edit('imports.ts', '=> 0', '=> 100')
  expect((await running.nextReport()).tests.map(({ logs }) => logs)).toEqual(BROWSERS.map(() => '159\n'))
  expect(running.output.match(/^as:\w+ is /gm)).toHaveLength(BROWSERS.length)
})
