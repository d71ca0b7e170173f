import { expect, test } from 'vitest-browser-assemblyscript/assembly'
import { clamp } from './clamp'

test('clamps in WASM', () => {
  expect(clamp(300, 0, 255)).toBe(255)
})
