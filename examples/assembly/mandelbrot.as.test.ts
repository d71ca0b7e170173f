import { describe, expect, pixels, test } from 'vitest-browser-assemblyscript/assembly'
import { Complex } from './complex'
import { MAX_STEPS, escapeTime, render } from './mandelbrot'

describe('escapeTime', () => {
  test.each([0.0, -1.0, -2.0, 0.25], '%s is in the set', (re: f64) => {
    expect(escapeTime(re, 0)).toBe(MAX_STEPS)
  })

  test('a far point escapes at once', () => {
    expect(escapeTime(2, 2)).toBeLessThan(3)
  })

  test('is the same in every engine, to the last bit', () => {
    expect(escapeTime(-0.7453, 0.1127)).toMatchAcrossEngines()
  })
})

test('draws the seahorse valley', () => {
  const rgba = render(Complex.parse('-0.7463+0.1102i'), 0.012, 320, 200)
  expect(pixels(rgba, 320, 200)).toMatchScreenshot()
})
