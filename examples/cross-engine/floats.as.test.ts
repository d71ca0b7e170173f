import { currentEngine, expect, test } from 'vitest-browser-assemblyscript/assembly'

function sines(sin: (x: f64) => f64): f64[] {
  const values = new Array<f64>()
  for (let x = 0; x < 2000; x++) values.push(sin(x * 0.37))
  return values
}

test("AssemblyScript's own sine is the same everywhere", () => {
  expect(sines((x) => NativeMath.sin(x))).toMatchAcrossEngines()
})

// The next two fail on purpose, to show what a difference looks like.

test("the host's sine is not", () => {
  expect(sines((x) => JSMath.sin(x))).toMatchAcrossEngines('Math.sin')
})

test('nor is the payload of a NaN', () => {
  const slot = memory.data<u32>([0x7fc00123])
  expect(min<f32>(load<f32>(slot), 1)).toMatchAcrossEngines()
})

test.skipIf(currentEngine() == 'webkit', 'a test can leave an engine out', () => {
  expect(currentEngine()).not.toBe('webkit')
})
