declare function line(x1: f64, y1: f64, x2: f64, y2: f64, width: f64, colour: string): void

/** Draws a fractal tree, and returns how many branches it has. */
export function drawTree(x: f64, y: f64, angle: f64, depth: i32): i32 {
  if (depth == 0) return 0
  const length = 6.0 + depth * depth * 0.6
  const tipX = x + Math.sin(angle) * length
  const tipY = y - Math.cos(angle) * length
  line(x, y, tipX, tipY, depth * 0.7, depth > 3 ? '#8a6244' : '#3f9d53')
  return 1 + drawTree(tipX, tipY, angle - 0.45, depth - 1) + drawTree(tipX, tipY, angle + 0.35, depth - 1)
}

export function barChart(values: i32[]): string {
  const bars = values.map<string>(
    (value, index) => `<rect x="${index * 24}" y="${60 - value}" width="20" height="${value}" fill="teal"/>`,
  )
  return `<svg width="${values.length * 24}" height="60">${bars.join('')}</svg>`
}
