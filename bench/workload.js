export const TESTS_PER_FILE = 25

export const source = (id, edit = 0) => `
export class Point${id} {
  constructor(public x: i32, public y: i32) {}
  moved(by: i32): Point${id} { return new Point${id}(this.x + by, this.y + by) }
}
export function scale(value: i32): i32 { return value < 0 ? ${edit} : value * ${id + 2} }
export function words(text: string): string[] { return text.split(' ') }
export function mean(a: f64, b: f64): f64 { return (a + b) / 2 }
`

/** Each gives the actual and the expected value. */
const ASSERTIONS = {
  toBe: (id, n) => [`scale(${n})`, n * (id + 2)],
  toEqual: (id, n) => [`words('a${id} b${n}')`, `['a${id}', 'b${n}']`],
  toBeCloseTo: (id, n) => [`mean(${n}.0, ${id}.0)`, ((n + id) / 2).toFixed(1)],
  toStrictEqual: (id, n) => [`new Point${id}(${n}, 1).moved(2)`, `new Point${id}(${n + 2}, 3)`],
}

const asVitest = (matcher, actual, expected) => `expect(${actual}).${matcher}(${expected})`

/** That framework has `equal` alone, which compares arrays but not objects. */
export const asUnittest = (matcher, actual, expected) =>
  matcher === 'toStrictEqual'
    ? `expect(${actual}.x).equal(${expected}.x)`
    : `expect(${actual}).equal(${expected})`

export function workload(fileCount, api, assertion = asVitest, testsPerFile = TESTS_PER_FILE) {
  const files = {}
  const kinds = Object.entries(ASSERTIONS)
  for (let id = 0; id < fileCount; id++) {
    const tests = Array.from({ length: testsPerFile }, (_, n) => {
      const [matcher, values] = kinds[n % kinds.length]
      return `  test('case ${n}', () => { ${assertion(matcher, ...values(id, n))} })`
    })
    files[`assembly/module${id}.ts`] = source(id)
    files[`tests/module${id}.as.test.ts`] = `import { describe, expect, test } from '${api}'
import { Point${id}, mean, scale, words } from '../assembly/module${id}'
describe('module ${id}', () => {
${tests.join('\n')}
})`
  }
  return files
}
