// as-pect's globals, with its meanings.
import { show } from '../matcher'

export { debug } from '../engine'
export {
  afterAll,
  afterEach,
  beforeAll,
  beforeEach,
  describe,
  test,
  throws,
  todo,
  xtest,
} from './declarations'
export { expect, expectFn } from './expectation'

export function log<T>(value: T): void {
  console.log(isString<T>() && changetype<usize>(value) ? changetype<string>(value) : show(value))
}
