import { PNG } from 'pngjs'
import type { Image } from '../../protocol.ts'

export interface Bitmap {
  width: number
  height: number
  data: Buffer
}

export const toBitmap = ({ width, height, rgbaBase64 }: Image): Bitmap => ({
  width,
  height,
  data: Buffer.from(rgbaBase64, 'base64'),
})

export const encodePng = (bitmap: Bitmap): Buffer =>
  PNG.sync.write(bitmap as PNG, { deflateLevel: 6, deflateStrategy: 0 })

export const decodePng = (bytes: Uint8Array): Bitmap => PNG.sync.read(Buffer.from(bytes))

/** The top left corner of a screenshot. */
export function cropPng(bytes: Uint8Array, { width, height }: Omit<Bitmap, 'data'>): Image {
  const corner = new PNG({ width, height })
  PNG.bitblt(decodePng(bytes) as PNG, corner, 0, 0, width, height, 0, 0)
  return { width, height, rgbaBase64: corner.data.toString('base64') }
}
