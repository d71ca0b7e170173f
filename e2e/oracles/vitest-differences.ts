// Where our verdict is not Vitest's. Each `topic` is a row of "Differences from Vitest" in docs/matchers.md.
// `holds` gives our verdict on the plain matcher, or 'refused' if it fails both plain and negated.

const isText = (value) => typeof value === 'string'
const isNumber = (value) => typeof value === 'number'
const isNumeric = (value) => isNumber(value) || typeof value === 'boolean'
const isList = (value) => Array.isArray(value) || ArrayBuffer.isView(value)
const isOf = (name, value) => value?.constructor.name === name

const ORDERS = {
  toBeGreaterThan: (a, b) => a > b,
  toBeGreaterThanOrEqual: (a, b) => a >= b,
  toBeLessThan: (a, b) => a < b,
  toBeLessThanOrEqual: (a, b) => a <= b,
}

const canSearch = (a, [b]) =>
  isText(a) ? isText(b) : a instanceof Map ? isList(b) && b.length === 2 : isList(a) || a instanceof Set

/** The subjects and operands that each matcher takes. */
const TAKES = {
  toBeCloseTo: (a, [b]) => (isNumeric(a) && isNumeric(b)) || (isText(a) && isText(b)),
  toContain: canSearch,
  toContainEqual: canSearch,
  toHaveLength: (_, [b]) => isNumber(b),
  toMatch: (_, [b]) => isText(b) || b instanceof RegExp,
  toThrow: (_, [b = null]) => b === null || isText(b) || b instanceof RegExp,
}

const difference = (topic, matchers, applies, holds) => ({ topic, matchers, applies, holds })

// prettier-ignore
export const DIFFERENCES = [
  ...Object.entries(TAKES).map(([name, takes]) =>
    difference('Wrong types', [name], (a, given) => !takes(a, given), () => 'refused')),
  difference('An empty string', ['toBeTruthy'], (a) => a === '', () => true),
  difference('An empty string', ['toBeFalsy'], (a) => a === '', () => false),
  ...Object.entries(ORDERS).map(([name, compare]) =>
    difference('Order', [name], (a, [b]) => (isText(a) && isText(b)) || (isNumeric(a) && isNumeric(b)), (a, [b]) => compare(a, b))),
  difference('Strings', ['toBeCloseTo'], isText, (a, [b]) => a === b),
  difference('Strings', ['toContainEqual'], isText, (a, [b]) => a.includes(b)),
  difference('Classes', ['toEqual'], (a, [b]) => a?.x === 1 && b?.x === 1, (a, [b]) => a.constructor === b.constructor),
  difference('Classes', ['toContainEqual'], (a, [b]) => isOf('Point', a[0]) && isOf('Pixel', b), () => false),
  difference('Classes', ['toBeOneOf'], (a, [b]) => isOf('Pixel', a) && isOf('Point', b?.[0]), () => false),
  difference('Kinds of array', ['toEqual', 'toStrictEqual'], (a, [b]) => isList(a) && isList(b) && a.constructor !== b.constructor, (a, [b]) => String(a) === String(b)),
  difference('Kinds of array', ['toBeOneOf'], (_, [b]) => ArrayBuffer.isView(b), (a, [b]) => b.includes(a)),
  difference('No choices', ['toBeOneOf'], (_, [b]) => isList(b) && b.length === 0, () => false),
  difference('NaN', ['toContain'], (_, [b]) => Number.isNaN(b), (a) => [...a].includes(NaN)),
  difference('Maps', ['toContain'], (a) => a instanceof Map, (a, [[key, value]]) => a.get(key) === value),
  difference('Maps', ['toHaveProperty'], (a, [path]) => a instanceof Map && a.has(path), (a, [path, ...value]) => value.every((each) => each === a.get(path))),
  difference('Lengths', ['toHaveLength'], (a) => a instanceof ArrayBuffer, (a, [b]) => a.byteLength === b),
  difference('Lengths', ['toHaveLength'], (a) => typeof a === 'function', (_, [b]) => b === 1),
  difference('Getters', ['toHaveProperty'], (a, [path]) => (typeof a === 'function' && path === 'length') || (ArrayBuffer.isView(a) && path === 'byteLength'), () => false),
  difference('Nullable', ['toBeNullable'], isText, () => true),
  difference('A null message', ['toThrow'], (_, [b]) => b === null, throws),
]

function throws(subject) {
  try {
    subject()
    return false
  } catch {
    return true
  }
}
