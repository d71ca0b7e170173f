import { existsSync, readFileSync, readdirSync } from 'node:fs'
import { PNG } from 'pngjs'
import { beforeAll, describe, expect, test } from 'vitest'
import { CANVAS_BROWSERS as BROWSERS, config, createProject, scratchFolder } from './run.ts'
import { inHtmlReport } from './support/html-report.ts'

const ENGINES = [...BROWSERS, 'node']
const files = {
  'vitest.config.ts': config(
    { engines: ENGINES, imports: './imports.ts' },
    { browser: { viewport: { width: 400, height: 300 } } },
  ),
}
const cache = scratchFolder('cache')
const FOLDER = '__screenshots__/shots.as.test.ts'
const pixelAt = ({ data, width }, x, y) => [...data.subarray((y * width + x) * 4).subarray(0, 4)]
const attached = (test, role) =>
  PNG.sync.read(
    Buffer.from(test.annotations.find(({ message }) => message === role).attachment.body, 'base64'),
  )
const ran = ({ tests }) => tests.filter(({ state }) => state !== 'skipped')

const project = createProject({ fixture: 'screenshots', files, cache })
const inNode = (args = [], env = {}) => project.run(['shots', '--project=as:node', ...args], { env })
const baselines = () => readdirSync(project.path(FOLDER)).toSorted()
const baseline = (pattern) => `${FOLDER}/${baselines().find((name) => pattern.test(name))}`
const decode = (pattern) => PNG.sync.read(readFileSync(project.path(baseline(pattern))))

describe('baselines', () => {
  test('are not written in CI', async () => {
    // With 'faults', one start of the compiler serves the tests of that file too.
    const result = await inNode(['faults'], { CI: 'true' })
    expect(result.test('pixels').errors[0].message).toMatch(/is missing, and none is written in CI/)
    expect(existsSync(project.path('__screenshots__'))).toBe(false)
  })

  test('are written when missing, and the test fails in every engine and on its retry', async () => {
    const result = await project.run(['shots'])
    expect(ran(result).map(({ state }) => state)).toEqual(Array(5 * BROWSERS.length + 2).fill('failed'))
    for (const engine of ENGINES) {
      const written = {
        message: expect.stringContaining('was missing and has been written'),
        frames: [{ line: result.test('pixels').location.line }],
      }
      expect(result.test('pixels', engine).errors).toMatchObject([written, written])
    }
  })

  test('have the names that released versions gave them', () => {
    const rendered = (name) => BROWSERS.map((engine) => `rendered-${name}-${engine}-${process.platform}.png`)
    expect(baselines()).toEqual([
      'pixels-a90c9e70.png',
      ...rendered('a-blank-canvas-each-050924f4'),
      ...rendered('canvas-3472900b'),
      ...rendered('markup-593c78c9'),
      'tolerant-pixels-count-49c34b7e.png',
      'tolerant-pixels-ratio-a0535abb.png',
      'tolerant-pixels-threshold-35518495.png',
    ])
  })

  test('hold exact bytes, the test’s own drawing, and markup with no script run', () => {
    expect(pixelAt(decode(/^pixels/), 0, 0)).toEqual([201, 103, 7, 3])
    for (const engine of BROWSERS) {
      const blank = decode(new RegExp(`blank.*${engine}`))
      expect([pixelAt(blank, 2, 2), pixelAt(blank, 10, 2)]).toEqual([
        [0, 0, 255, 255],
        [0, 0, 0, 0],
      ])
      const markup = decode(new RegExp(`markup.*${engine}`))
      expect([markup.width, markup.height, pixelAt(markup, 0, 0), pixelAt(markup, 29, 19)]).toEqual([
        30,
        20,
        [255, 0, 0, 255],
        [255, 0, 0, 255],
      ])
    }
  })

  test('then pass', async () => {
    expect((await inNode([], { CI: 'true' })).code).toBe(0)
  })

  test('stay as they are on a mismatch, which attaches reference, actual and diff', async () => {
    const contents = () => baselines().map((name) => readFileSync(project.path(`${FOLDER}/${name}`)))
    const before = contents()
    const result = await project
      .edit('scene.ts', "COLOUR = 'red'", "COLOUR = 'navy'")
      .run(['shots', '--reporter=html'])
    expect(contents()).toEqual(before)
    for (const engine of BROWSERS) {
      expect(result.test('pixels', engine).errors[0].message).toContain(
        '1 of 8 pixels (12.5%) differ, and 0 may',
      )
      expect(result.test('../../Tolerant > pixels', engine).state).toBe('passed')
      expect(result.test('rendered > a blank canvas each', engine).state).toBe('passed')
      for (const name of ['rendered > canvas', 'rendered > markup']) {
        const failed = result.test(name, engine)
        expect(pixelAt(attached(failed, 'reference'), 1, 1)).toEqual([255, 0, 0, 255])
        expect(pixelAt(attached(failed, 'actual'), 1, 1)).toEqual([0, 0, 128, 255])
        expect(attached(failed, 'diff').width).toBe(attached(failed, 'actual').width)
        expect(existsSync(project.path(/diff: (.*)/.exec(failed.errors[0].message)[1]))).toBe(true)
      }
    }
    await inHtmlReport(project, result.test('rendered > markup', 'firefox'), '', async (page) => {
      const widths = () =>
        page
          .locator('img[src^="data:image/png"]')
          .evaluateAll((images) => images.map((each) => each.naturalWidth))
      await expect.poll(widths, { timeout: 20_000 }).toEqual([30, 30, 30])
      await page.getByTestId('btn-code').click()
      await expect
        .poll(() => page.locator('.CodeMirror').innerText(), { timeout: 20_000 })
        .toContain("from 'vitest-browser-assemblyscript/assembly'")
    })
  })

  test('are refused when damaged or of another size, and replaced by -u', async () => {
    project.write({
      [baseline(/^pixels/)]: 'no image',
      [baseline(/count/)]: PNG.sync.write(new PNG({ width: 1, height: 1 })),
    })
    const result = await inNode()
    expect(result.test('pixels').errors[0].message).toContain('is not a readable PNG')
    expect(result.test('../../Tolerant > pixels').errors[0].message).toContain(
      'it is 4 × 2 pixels, but the baseline is 1 × 1',
    )
    expect((await inNode(['-u'])).code).toBe(0)
    expect((await inNode()).code).toBe(0)
  })
})

describe('faults, even under -u', () => {
  const fresh = createProject({ fixture: 'screenshots', files, cache })
  let result
  beforeAll(async () => {
    result = await fresh.run(['faults', '-u'])
  })

  test.each(ENGINES)('are named in %s', (engine) => {
    const messages = Object.fromEntries(
      result.tests
        .filter((each) => each.project === `as:${engine}`)
        .map(({ name, errors }) => [name, errors[0]?.message]),
    )
    const [canvas, markup] = engine === 'node' ? ['node has no canvas', 'node cannot render markup'] : []
    expect(messages).toMatchObject({
      'too few bytes': expect.stringContaining('needs 64 bytes, four a pixel, but was given 32'),
      'too large': expect.stringContaining('5000 × 5000 pixels is too large'),
      'no subject': expect.stringContaining('takes pixels(...), canvas() or markup(...)'),
      'nothing drawn': expect.stringContaining(canvas ?? 'Nothing was drawn'),
      'too wide': expect.stringContaining(markup ?? 'does not fit the viewport'),
      empty: expect.stringContaining(markup ?? 'nothing to photograph'),
    })
  })

  test.each(BROWSERS)('WebGL is photographed in %s, or said to be missing', (engine) => {
    const { errors } = result.test('webgl', engine)
    // Headless Firefox has WebGL only where there is a display, and Playwright's WebKit on Linux has none in workers.
    const mayLackIt = engine === 'firefox' || result.output.includes(`as:${engine} is WebKit `)
    if (mayLackIt && errors.length > 0)
      return expect(errors[0].message).toContain(`${engine} cannot render a "webgl" canvas`)
    const folder = fresh.path('__screenshots__/faults.as.test.ts')
    const name = readdirSync(folder).find((each) => each.startsWith('webgl') && each.includes(engine))
    expect(pixelAt(PNG.sync.read(readFileSync(`${folder}/${name}`)), 5, 5)).toEqual([0, 255, 0, 255])
  })

  test.each(BROWSERS)('a failing test attaches its canvas in %s', (engine) => {
    expect(pixelAt(attached(result.test('drew and failed', engine), 'canvas'), 1, 1)).toEqual([
      255, 0, 0, 255,
    ])
  })

  test('engines do not overwrite each other’s pixels', () => {
    const failed = result.tests.filter(
      ({ name, state }) => name === 'one image for all engines' && state === 'failed',
    )
    expect(failed[0].errors[0].message).toContain('in this same run, so -u cannot settle this')
  })
})
