import { readFileSync } from 'node:fs'
import { beforeAll, describe, expect, test } from 'vitest'
import { REPO, config, createProject, spec } from '../run.ts'
import { descendants, survivors } from '../support/processes.ts'
import { drawnBy, expectPropertyVerdicts } from '../support/properties.ts'

const SEEDED = { sequence: { seed: 7 } }

const projectWith = (options, files, test) =>
  createProject({
    fixture: 'properties',
    files: { 'vitest.config.ts': config(options, { ...SEEDED, ...test }), ...files },
  })

describe('in Firefox and WebKit', () => {
  const engines = ['firefox', 'webkit']
  const project = projectWith({ engines })
  let result

  beforeAll(async () => {
    result = await project.run(['draws', 'failures'])
  })

  test.each(engines)('properties pass, or shrink to their smallest case, in %s', (engine) => {
    expectPropertyVerdicts(project, result, engine)
  })
})

test('real differences between engines and builds shrink', async () => {
  const simd = { engine: 'firefox', name: 'simd', compilerFlags: ['--enable', 'simd'] }
  const result = await projectWith({ engines: ['node', simd] }).run([
    'portability',
    '--project=as:node',
    '--project=as:simd',
  ])
  const messageOf = (name) => result.test(name, 'node').errors[0].message
  expect(messageOf('a kernel')).toContain('differs at .red\n  node  0\n  simd  1')
  expect(drawnBy(result.test('a kernel', 'simd'))).toEqual(['Pixel { red: 0 }', '1'])
  expect(messageOf('the payload of a NaN')).toMatch(/node  NaN \(f32 0x\w+\)\n  simd  NaN \(f32 0x\w+\)/)
  expect(messageOf("the host's sine")).toMatch(/node  \S+ \(f64 0x\w+\)\n  simd  \S+ \(f64 0x\w+\)/)
})

describe('a guided search', () => {
  const project = projectWith({ engines: ['chromium'], compilerFlags: ['-O3'] }, {}, { hookTimeout: 1000 })

  test('finds magic values in optimised code', async () => {
    const result = await project.run(['parser', '-t', 'magic'], { env: { VITEST_AS_FUZZ: '30' } })
    expect(result.tests.filter(({ state }) => state === 'failed').map(drawnBy)).toEqual([
      ['Uint8Array(8) [ 137, 80, 78, 71, 13, 10, 26, 10 ]'],
      ['3735928559'],
      ['Uint8Array(12) [ 0, 0, 0, 0, 0, 0, 0, 0, 202, 254, 186, 190 ]'],
      ["'open sesame'"],
    ])
  })

  test('outlasts the watchdog, ends on Ctrl-C, and goes on from its corpus', async () => {
    const start = (seconds) =>
      project.start(['run', 'parser', '-t', 'nothing'], { env: { VITEST_AS_FUZZ: seconds } })
    const running = start('600')
    await running.until(() => running.output.match(/ s left/g)?.length >= 3, 'progress')
    const processes = descendants(running.child.pid)
    const { code, output } = await running.stop('SIGINT')
    expect(code).not.toBe(0)
    await expect.poll(() => survivors(processes), { timeout: 20_000 }).toEqual([])

    const reached = (text) => Number([...text.matchAll(/(\d+) branches/g)].at(-1)[1])
    const again = await start('0.5').finished()
    expect(again.test('nothing to find').state).toBe('passed')
    expect(reached(again.output)).toBe(reached(output))
  })
})

describe('in one run of the node engine', () => {
  const example = (file) => readFileSync(`${REPO}examples/properties/${file}`, 'utf8')
  const project = projectWith(
    { engines: ['node'], imports: 'imports.ts' },
    {
      'packbits.ts': example('packbits.ts'),
      'packbits.as.test.ts': example('packbits.as.test.ts'),
      'mended/packbits.ts': example('packbits.ts').replace('MAX_RUN = 129', 'MAX_RUN = 128'),
      'mended/packbits.as.test.ts': example('packbits.as.test.ts'),
      'imports.ts': `let ever = 0
        export default () => { let calls = 0; return { 'host.as.test': { calls: () => ++calls, ever: () => ++ever } } }`,
      'host.as.test.ts': spec(`import { Gen } from 'vitest-browser-assemblyscript/assembly'
        declare function calls(): i32
        declare function ever(): i32
        test.prop('fresh', (g: Gen) => { if (g.bool()) expect(calls()).toBe(1) })
        test.fails.prop('flaky', (g: Gen) => assert(ever() != 5))
        test.prop('repeats', TestOptions.repeats(3), (g: Gen) => assert(g.int<u32>() != u32.MAX_VALUE))
        test.prop('endless', (g: Gen) => { for (const n = g.int(0, 100); n > 50; ) g.bool() })`),
    },
  )
  let result
  const testsOf = (file) => result.tests.filter((each) => each.file === file)

  beforeAll(async () => {
    result = await project.run(['challenge', 'host', 'packbits'])
  })

  test('every problem of the shrinking challenge reaches its known minimum', () => {
    const known = project.read('challenge.as.test.ts').matchAll(/Smallest: (.*)\n\s*test.prop\('(.*?)'/g)
    const tests = testsOf('challenge.as.test.ts')
    expect(tests).toHaveLength(13)
    expect(tests.map(({ name, errors }) => [name, errors[0].message.split('\n')[0]])).toEqual(
      [...known].map(([, smallest, name]) => [`challenge > ${name}`, smallest]),
    )
  })

  test('each case has fresh imports, and a failure that does not repeat is a fault', () => {
    expect(result.test('fresh').state).toBe('passed')
    expect(result.test('flaky').state).toBe('failed')
    expect(result.test('flaky').errors[0].message).toContain('not repeatable')
  })

  test('each repeat has new cases', () => {
    const counts = result.test('repeats').errors.map(({ message }) => /after (\d+) case/.exec(message)[1])
    expect(new Set(counts).size).toBeGreaterThan(1)
  })

  test('a case that never stops drawing fails', () => {
    expect(result.test('endless').errors[0].message).toContain('drew more than 250000 values')
  })

  test('the example’s property finds its bug, and passes once that is mended', () => {
    const failedOf = (file) => testsOf(file).filter(({ state }) => state !== 'passed')
    expect(failedOf('packbits.as.test.ts').map(drawnBy)).toEqual([
      [`Uint8Array(129) [ ${Array(129).fill(0).join(', ')} ]`],
    ])
    expect(testsOf('mended/packbits.as.test.ts').map(({ state }) => state)).toEqual(Array(7).fill('passed'))
  })
})
