import type { Image } from '../../../protocol.ts'
import { FatalError } from '../errors.ts'
import { toBase64 } from '../../base64.ts'

const MAX_PIXELS = 4096 * 4096

export function checkImageSize(width: number, height: number): void {
  if (width <= 0 || height <= 0) throw new FatalError(`An image of ${width} × ${height} pixels is empty.`)
  if (width * height > MAX_PIXELS) {
    throw new FatalError(
      `An image of ${width} × ${height} pixels is too large. The limit is ${MAX_PIXELS} pixels (4096 × 4096).`,
    )
  }
}

/** The canvas of one test, made only if its imports ask for it. */
export class TestCanvas {
  private canvas: OffscreenCanvas | undefined
  private context: unknown
  private refusedContext: string | undefined

  get(): OffscreenCanvas | undefined {
    if (this.canvas || typeof OffscreenCanvas === 'undefined') return this.canvas
    const canvas = new OffscreenCanvas(300, 150)
    const getContext = canvas.getContext.bind(canvas) as (kind: string, options?: unknown) => unknown
    // A canvas that never got a context is blank, and must not become a baseline.
    Object.assign(canvas, {
      getContext: (kind: string, options?: unknown): unknown => {
        const context = getContext(kind, options)
        if (context) this.context = context
        else this.refusedContext = kind
        return context
      },
    })
    return (this.canvas = canvas)
  }

  read(engine: string): Image {
    if (typeof OffscreenCanvas === 'undefined') {
      throw new FatalError(`${engine} has no canvas. Use pixels(...), or skip this test by currentEngine().`)
    }
    if (!this.context && this.refusedContext) {
      throw new FatalError(
        `${engine} cannot render a "${this.refusedContext}" canvas here. Skip this test by currentEngine().`,
      )
    }
    if (!this.context)
      throw new FatalError('Nothing was drawn: the imports never called canvas.getContext().')
    return encode(this.pixels())
  }

  readIfDrawn(): Image | undefined {
    const area = this.context ? this.canvas!.width * this.canvas!.height : 0
    if (area === 0 || area > MAX_PIXELS) return undefined
    const pixels = this.pixels()
    return pixels.data.some(Boolean) ? encode(pixels) : undefined
  }

  /** Through a 2D copy, which works for every kind of context. */
  private pixels(): ImageData {
    const { width, height } = this.canvas!
    checkImageSize(width, height)
    const copy = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!
    copy.drawImage(this.canvas!, 0, 0)
    return copy.getImageData(0, 0, width, height)
  }
}

const encode = ({ width, height, data }: ImageData): Image => ({ width, height, rgbaBase64: toBase64(data) })
