import { describe, expect, test } from 'vitest-browser-assemblyscript/assembly'
import { Complex } from './complex'

describe('parse', () => {
  test('reads both parts', () => {
    expect(Complex.parse('-0.75+0.1i')).toEqual(new Complex(-0.75, 0.1))
  })

  test.each(['5', '-5i', '3-4i'], '%s has a magnitude of 5', (text: string) => {
    expect(Complex.parse(text).magnitude).toBeCloseTo(5, 10)
  })

  test('refuses other text', () => {
    expect(() => Complex.parse('pi')).toThrow('"pi" is not a complex number')
  })
})

test('i squared is -1', () => {
  const i = new Complex(0, 1)
  expect(i.times(i)).toEqual(new Complex(-1, 0))
})
