// as-pect's globals, with its meanings.
import { Flags } from '../assertion'
import { register } from '../internal/register'
import { show } from '../matcher'
import { AsPectExpectation } from './expectation'

export { debug } from '../engine'
export { afterAll, afterEach, beforeAll, beforeEach } from '../hooks'

export function describe(name: string, callback: () => void): void {
  register('suite', 'run', name, callback, -1)
}

export function test(name: string, callback: () => void): void {
  register('test', 'run', name, callback, -1)
}

export function xtest(name: string, callback: () => void): void {
  register('test', 'skip', name, callback, -1)
}

export function todo(name: string): void {
  register('test', 'todo', name, -1, -1)
}

/** A test that passes only if it throws. */
export function throws(name: string, callback: () => void, _label: string = ''): void {
  register('test', 'fails', name, callback, -1)
}

export function expect<T>(actual: T): AsPectExpectation<T> {
  return new AsPectExpectation<T>(actual, Flags.Loose)
}

export function expectFn(callback: () => void): AsPectExpectation<() => void> {
  return expect(callback)
}

export function log<T>(value: T): void {
  console.log(isString<T>() && changetype<usize>(value) ? changetype<string>(value) : show(value))
}
