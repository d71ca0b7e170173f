import { Complex } from './complex'

export const MAX_STEPS = 300

/** How many steps the point takes to escape, with a fraction for smooth colours. `MAX_STEPS` if it stays. */
export function escapeTime(re: f64, im: f64): f64 {
  let x = 0.0
  let y = 0.0
  for (let step = 0; step < MAX_STEPS; step++) {
    const squared = x * x + y * y
    if (squared > 256) return step + 1 - Math.log2(Math.log2(squared) / 2)
    const nextX = x * x - y * y + re
    y = 2 * x * y + im
    x = nextX
  }
  return MAX_STEPS
}

function channel(time: f64, phase: f64): u8 {
  return time == MAX_STEPS ? 0 : u8(127.5 + 127.5 * Math.cos(3 + time * 0.12 + phase))
}

/** RGBA pixels of the part of the plane that is `span` wide around `centre`. */
export function render(centre: Complex, span: f64, width: i32, height: i32): Uint8Array {
  const rgba = new Uint8Array(width * height * 4)
  const scale = span / width
  for (let row = 0, at = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const time = escapeTime(
        centre.re + (column - width / 2) * scale,
        centre.im - (row - height / 2) * scale,
      )
      rgba[at++] = channel(time, 0)
      rgba[at++] = channel(time, 0.6)
      rgba[at++] = channel(time, 1)
      rgba[at++] = 255
    }
  }
  return rgba
}
