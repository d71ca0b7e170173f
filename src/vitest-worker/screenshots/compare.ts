import pixelmatch from 'pixelmatch'
import type { Tolerance } from '../../../protocol.ts'
import type { Bitmap } from '../../shared/png.ts'

const DEFAULT_THRESHOLD = 0.1

export interface Mismatch {
  reason: string
  diff?: Bitmap
}

export function compareImages(reference: Bitmap, actual: Bitmap, tolerance: Tolerance): Mismatch | undefined {
  const { width, height } = actual
  if (reference.width !== width || reference.height !== height) {
    return {
      reason: `it is ${width} × ${height} pixels, but the baseline is ${reference.width} × ${reference.height}`,
    }
  }

  const {
    threshold = DEFAULT_THRESHOLD,
    allowedMismatchedPixels: count,
    allowedMismatchedPixelRatio: ratio,
  } = tolerance
  const total = width * height
  const limits = [count, ratio === undefined ? undefined : Math.floor(ratio * total)].filter(
    (limit) => limit !== undefined,
  )
  const allowed = limits.length > 0 ? Math.min(...limits) : 0
  const data = Buffer.alloc(total * 4)
  // A pixel that looks like anti-aliasing counts too: baselines that depend on a renderer are kept for each.
  const differing = pixelmatch(reference.data, actual.data, data, width, height, {
    threshold,
    includeAA: true,
  })
  if (differing <= allowed) return undefined
  const share = ((100 * differing) / total).toPrecision(3)
  return {
    reason: `${differing} of ${total} pixels (${share}%) differ, and ${allowed} may`,
    diff: { width, height, data },
  }
}
