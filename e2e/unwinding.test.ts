import { expect, test } from 'vitest'
import { ENGINES, config, createProject, spec } from './run.ts'
import { expectMarkedVerdicts } from './support/markers.ts'

test('after an error a test goes on with a sound heap, or is told why it cannot', async () => {
  const project = createProject({ fixture: 'unwinding' })
  const result = await project.run()
  expect(result.unhandled).toEqual([])
  for (const engine of ENGINES) expectMarkedVerdicts(project, result, engine)
  expect(result.tests.filter(({ logs }) => logs)).toEqual([])
})

test('shared memory, the minimal runtime, a moved memory base and saved state', async () => {
  const compilerFlags =
    '--enable threads --sharedMemory --maximumMemory 10 --runtime minimal --memoryBase 16384'.split(' ')
  const result = await createProject({
    files: {
      'vitest.config.ts': config({ engines: ['node'], compilerFlags }),
      'a.as.test.ts': spec(`const WORD = memory.data(8, 8)
        test('for ever', () => { atomic.wait<i32>(WORD, 0, -1) }, 100)
        test('for an hour', () => { atomic.wait<i64>(WORD, 0, 3_600_000_000_000) }, 101)
        test('again and again', () => { while (true) atomic.wait<i32>(WORD, 0, 20_000_000) }, 102)
        test('in time', () => {
          expect(atomic.wait<i32>(WORD, 0, 1_000_000)).toBe(AtomicWaitResult.TIMED_OUT)
          expect(atomic.wait<i64>(WORD, 1, -1)).toBe(AtomicWaitResult.NOT_EQUAL)
        })
        test('below the base', () => { memory.fill(0, 1, 16384); expect(load<u8>(100)).toBe(1) })

        let finalizer = (): void => {}
        @global function __finalize(address: usize): void { finalizer() }
        describe('a hanging finalizer', () => {
          beforeAll(() => { finalizer = () => { while (true) {} }; new ArrayBuffer(1); __collect() }, 103)
          afterAll(() => console.log('ran on a broken heap'))
          test('stops its suite', () => {})
        })`),
    },
  }).run()

  const errors = (name) => result.test(name).errors.map(({ message, frames }) => [message, frames[0]?.line])
  expect(errors('for ever')).toEqual([[expect.stringContaining('Test timed out in 100ms'), 2]])
  expect(errors('for an hour')).toEqual([[expect.stringContaining('Test timed out in 101ms'), 3]])
  expect(errors('again and again')).toEqual([[expect.stringContaining('Test timed out in 102ms'), 4]])
  expect(result.test('in time').state).toBe('passed')
  expect(result.test('below the base').state).toBe('passed')
  expect(result.suite('a hanging finalizer').errors.map(({ message }) => message)).toEqual([
    expect.stringContaining('Hook timed out in 103ms'),
    expect.stringContaining('stopped the garbage collector halfway'),
  ])
  expect(result.output).not.toMatch(/^ran on a broken heap/m)
})
