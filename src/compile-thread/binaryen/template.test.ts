import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readTemplate } from './template.ts'

const evaluate = (literal) => new Function(`return ${literal}`)()
const hex = (byte) => byte.toString(16).padStart(2, '0')

test('a literal has the value that JavaScript gives it', () => {
  const piece = fc.oneof(
    fc.constantFrom('a', 'x', ' ', '\n', '\t', '\x01', '\x7f', '$.', '}', '\\${', '$\\{', '\\0.'),
    fc.constantFrom(...'bfnrtv\\`').map((letter) => `\\${letter}`),
    fc.nat(255).chain((byte) => fc.constantFrom(`\\x${hex(byte)}`, `\\x${hex(byte).toUpperCase()}`)),
  )
  const agrees = (pieces) => {
    const literal = `\`${pieces.join('')}\``
    const source = Buffer.from(`f(${literal}, \`more\`)`)
    const { bytes, end } = readTemplate(source, 2)
    expect(bytes.toString('latin1')).toBe(evaluate(literal))
    expect(source.toString('utf8', 0, 2) + source.toString('utf8', end)).toBe('f(, `more`)')
  }
  fc.assert(fc.property(fc.array(piece), agrees), { seed: 1, numRuns: 1000 })
})

test.for(['`${1}`', '`\\u0041`', '`\\q`', '`\\\n`', '`\r\n`', '`é`', '`\\xg0`', '`\\x0g`', '`a', '`\\'])(
  '%j is left to JavaScript',
  (literal) => expect(readTemplate(Buffer.from(literal), 0)).toBeUndefined(),
)

test("Binaryen's literal is read, to the last byte", () => {
  const code = readFileSync(createRequire(import.meta.url).resolve('binaryen'))
  const start = code.indexOf('(`\\0asm') + 1
  const { bytes, end } = readTemplate(Buffer.from(code), start)
  expect(bytes.length).toBeGreaterThan(1e6)
  expect(bytes.toString('latin1') === evaluate(code.toString('utf8', start, end))).toBe(true)
})
