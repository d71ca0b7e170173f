import fc from 'fast-check'
import { expect, test } from 'vitest'
import { compileWhatCompiles } from './attempts.ts'

/** Stands for asc. It fails with the names of the broken parts that it was given, and else returns what was omitted. */
function compilerOf(methods, broken, hasEntries = false) {
  const compile = async (omitted) => {
    compile.runs++
    const hadEntries = hasEntries && !omitted.entries
    const kept = methods.filter((name) => !omitted.methods.has(name))
    const errors = ['test', ...(hadEntries ? ['entries'] : []), ...kept].filter((name) =>
      broken.includes(name),
    )
    const result = errors.length > 0 ? { failure: { message: errors.join() } } : { omitted }
    return { result, hadEntries, methods: kept }
  }
  compile.runs = 0
  return compile
}

test('omits exactly the broken methods, each with its own error', async () => {
  const property = fc.asyncProperty(fc.array(fc.boolean(), { maxLength: 12 }), async (flags) => {
    const methods = flags.map((_, index) => `m${index}`)
    const broken = methods.filter((_, index) => flags[index])
    const { omitted } = await compileWhatCompiles(compilerOf(methods, broken))
    expect([...omitted.methods]).toEqual(broken.map((name) => [name, name]))
  })
  await fc.assert(property, { seed: 1 })
})

test.each([
  [[], { omitted: { entries: false, methods: new Map() } }, 1],
  [['entries'], { omitted: { entries: true, methods: new Map() } }, 3],
  [['test', 'a'], { failure: { message: 'test' } }, 4],
  [['test', 'entries'], { failure: { message: 'test,entries' } }, 4],
])('with errors in %j', async (broken, result, runs) => {
  const compile = compilerOf(['a', 'b'], broken, true)
  expect(await compileWhatCompiles(compile)).toEqual(result)
  expect(compile.runs).toBe(runs)
})
