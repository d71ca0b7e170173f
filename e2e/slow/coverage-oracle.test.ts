import { beforeAll, expect, test } from 'vitest'
import { readCoverage } from '../fixtures/coverage-report.ts'
import { API, TWO_ENGINES, config, createProject } from '../run.ts'

const FILES = ['branches', 'classes', 'functions', 'hints', 'loops'].map((name) => `assembly/${name}.ts`)

/** Every item with its lines and hits. Istanbul's columns come through a source map and are not exact. */
function itemsOf(file, times = 1) {
  const lines = ({ start, end }) => `${start.line}-${end.line}`
  const list = (map, describe) => Object.entries(map).map(([id, item]) => describe(item, id))
  return {
    statements: list(file.statementMap, (span, id) => `${lines(span)}: ${file.s[id] * times}`).toSorted(),
    functions: list(file.fnMap, ({ loc }, id) => `${lines(loc)}: ${file.f[id] * times}`).toSorted(),
    branches: list(file.branchMap, ({ type, loc, locations }, id) => {
      const arms = locations.map(({ start }, arm) => `${start.line}: ${file.b[id][arm] * times}`)
      return `${type} ${lines(loc)} (${arms.join(', ')})`
    }).toSorted(),
  }
}

async function measure(project, ...args) {
  const { code, output } = await project.run(['--coverage', '--coverage.reporter=json', ...args])
  expect(code, output).toBe(0)
  return readCoverage(project)
}

let istanbul

beforeAll(async () => {
  const project = createProject({ fixture: 'coverage-oracle' }).edit('scenario.as.test.ts', API, 'vitest')
  istanbul = await measure(project, '--coverage.provider=istanbul')
})

test('the scenario has every kind of branch, taken and not', () => {
  const branches = FILES.flatMap((file) => itemsOf(istanbul[file]).branches)
  for (const type of ['if', 'switch', 'cond-expr', 'binary-expr', 'default-arg']) {
    const ofType = branches.filter((branch) => branch.startsWith(type)).join()
    expect(ofType).toMatch(/: 0/)
    expect(ofType).toMatch(/: [1-9]/)
  }
})

test.each([
  ['summed over engines', { engines: TWO_ENGINES }],
  ['at -O3', { engines: ['node'], compilerFlags: ['-O3'] }],
])("items and hits equal Istanbul's for the same tests in JavaScript, %s", async (_, options) => {
  const ours = await measure(
    createProject({ fixture: 'coverage-oracle', files: { 'vitest.config.ts': config(options) } }),
  )
  expect(Object.keys(ours).toSorted()).toEqual(FILES)
  for (const file of FILES) {
    expect(itemsOf(ours[file]), file).toEqual(itemsOf(istanbul[file], options.engines.length))
  }
})
