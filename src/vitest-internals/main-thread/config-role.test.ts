import { expect, test } from 'vitest'
import { checkInternals } from './check.ts'
import { roleOf } from './config-role.ts'

const configWith = (...names) => ({ plugins: [false, names.map((name) => ({ name }))] })

test("Vitest's plugins tell whose config it is", () => {
  expect(roleOf(configWith('vitest', 'vitest:resolve-core'), 'serve')).toBe('root')
  expect(roleOf(configWith('vitest:project'), 'serve')).toBe('project')
  expect(roleOf(configWith('vitest:browser', 'vitest:mocks'), 'serve')).toBeUndefined()
  expect(roleOf(configWith('vite:react'), 'serve')).toBeUndefined()
  expect(roleOf(configWith('vitest:third-party'), 'build')).toBeUndefined()
})

test('a renamed plugin fails by name', () => {
  expect(() => roleOf(configWith('vitest', 'vitest:core'), 'serve')).toThrow(
    /"vitest:resolve-core".*Install Vitest/,
  )
})

test('so does any other internal that is gone', () => {
  expect(() => checkInternals({ config: {} })).toThrow('"config.cliOptions" or "_cliOptions"')
  expect(() => checkInternals({ config: {}, _cliOptions: {} })).toThrow('"configOverride"')
})
