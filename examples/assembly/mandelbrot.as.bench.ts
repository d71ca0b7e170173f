import { bench, blackbox, describe } from 'vitest-browser-assemblyscript/assembly'
import { escapeTime } from './mandelbrot'

describe('escapeTime', () => {
  bench('inside the set', () => {
    blackbox(escapeTime(blackbox(-0.1), 0.1))
  })

  bench('outside the set', () => {
    blackbox(escapeTime(blackbox(0.5), 0.5))
  })
})
