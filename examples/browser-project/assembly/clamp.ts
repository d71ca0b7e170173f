export function clamp(value: i32, low: i32, high: i32): i32 {
  return value < low ? low : value > high ? high : value
}
