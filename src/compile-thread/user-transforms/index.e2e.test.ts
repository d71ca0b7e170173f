import { execFileSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { expect, test } from 'vitest'
import { createProject } from '../fixtures/project.ts'

const ASC = createRequire(import.meta.url)
  .resolve('assemblyscript/package.json')
  .replace('package.json', 'bin/asc.js')

test('a transform is shown what asc shows it, where the root is not the working folder', async () => {
  const project = createProject({
    'package.json': '{ "type": "module" }',
    'asconfig.json': JSON.stringify({ options: { transform: ['./second.js'] } }),
    'data.json': '{ "entries": [] }\r\n',
    'extra/lib.ts': 'export const EXTRA = 1',
    'order.js': 'export const order = []',
    'first.js':
      "import { order } from './order.js'; export default { afterParse: () => order.push('first') }",
    'second.js': `import fs from 'node:fs'; import path from 'node:path'; import { order } from './order.js'
      export default class {
        data = this.readFile('data.json', this.baseDir)
        async afterParse() {
          await this.writeFile('out.txt', 'written', this.baseDir)
          fs.writeFileSync('shown.json', JSON.stringify([
            this.baseDir, process.cwd(), order, this.data instanceof Promise, await this.data,
            fs.readFileSync(path.join(this.baseDir, 'data.json'), 'utf8'), await this.listFiles('extra', this.baseDir),
            await this.readFile('out.txt', this.baseDir), process.argv.includes('--lib'),
          ]))
        }
      }`,
    'a.test.ts': '',
  })
  const flags = ['--transform', './first.js', '--lib', './extra']
  expect(await project.errorsUnderTest({ flags })).toEqual([])
  const shown = project.take('shown.json')
  execFileSync(process.execPath, [ASC, 'a.test.ts', '--noEmit', ...flags], { cwd: project.root })
  expect(JSON.parse(shown)).toEqual(JSON.parse(project.take('shown.json')))
})
