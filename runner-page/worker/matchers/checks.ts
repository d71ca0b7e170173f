import type { CheckRequest, Image, Portable, Subject, Tolerance } from '../../../protocol.ts'
import { FatalError } from '../errors.ts'
import { checkImageSize } from '../host/canvas.ts'
import { toBase64 } from '../../base64.ts'
import { isNumberType, sizeOf } from '../values/heap.ts'
import { readOption } from '../values/options.ts'
import { toPortable } from '../values/portable.ts'
import { type Reference, Scalar, type Value, isInternal, isKind, isList, numberOf } from '../values/value.ts'
import type { Expectation } from './matcher.ts'

const SNAPSHOT = { parts: 1_000_000, depth: 500 }
const ACROSS_ENGINES = { parts: 20_000_000, depth: Infinity }

function copy({ heap, actual }: Expectation, limits: typeof SNAPSHOT): Portable {
  const value = toPortable(heap, actual, limits)
  if (value) return value
  const depth = Number.isFinite(limits.depth) ? `, nested ${limits.depth} deep` : ''
  throw new FatalError(
    `The value is too large: the limit is ${limits.parts} fields and items${depth}. Compare a hash of it.`,
  )
}

function readPixels({ heap, show }: Expectation, subject: Reference): Image {
  const rgba = heap.field(subject, 'rgba')!
  const image = {
    width: numberOf(heap.field(subject, 'width')),
    height: numberOf(heap.field(subject, 'height')),
  }
  checkImageSize(image.width, image.height)
  const needed = image.width * image.height * 4
  const mismatch = (found: string): Error =>
    new FatalError(
      `pixels() of ${image.width} × ${image.height} needs ${needed} bytes, four a pixel, but ${found}.`,
    )

  if (rgba instanceof Scalar && rgba.type === 'usize') {
    if (numberOf(rgba) + needed > heap.memory.buffer.byteLength) throw mismatch('the memory ends before that')
    return { ...image, rgbaBase64: toBase64(heap.bytes(numberOf(rgba), needed)) }
  }
  const span = (isList(rgba) || isKind(rgba, 'buffer')) && heap.span(rgba)
  if (!span || !isNumberType(span.type) || span.type.startsWith('f'))
    throw mismatch(`was given ${show(rgba)}`)
  if (span.length * sizeOf(span.type) !== needed)
    throw mismatch(`was given ${span.length * sizeOf(span.type)}`)
  return { ...image, rgbaBase64: toBase64(heap.bytes(span.start, needed)) }
}

function readSubject(it: Expectation): Subject {
  const { actual, heap } = it
  if (isInternal(actual, 'Pixels')) return { kind: 'pixels', image: readPixels(it, actual) }
  if (isInternal(actual, 'Canvas')) return { kind: 'canvas', image: it.readCanvas() }
  if (isInternal(actual, 'Markup')) return { kind: 'markup', html: heap.field(actual, 'html') as string }
  throw new FatalError(
    `toMatchScreenshot takes pixels(...), canvas() or markup(...), not ${it.show(actual)}.`,
  )
}

function readTolerance({ heap }: Expectation, options: Value): Tolerance {
  function read(name: keyof Tolerance, maximum: number): number | undefined {
    const value = readOption(heap, options, name)
    if (value === undefined || (value >= 0 && value <= maximum)) return value
    throw new FatalError(`The screenshot option ${name} must be from 0 to ${maximum}, not ${value}.`)
  }
  return {
    threshold: read('threshold', 1),
    allowedMismatchedPixels: read('allowedMismatchedPixels', Infinity),
    allowedMismatchedPixelRatio: read('allowedMismatchedPixelRatio', 1),
  }
}

const text = (value: Value): string | null => value as string | null

/** The matchers that only record their subject, for Node to judge. */
export const checks: Record<string, (expectation: Expectation, ...operands: Value[]) => CheckRequest> = {
  toMatchSnapshot: (it, hint) => ({ kind: 'snapshot', value: copy(it, SNAPSHOT), hint: text(hint) }),
  toMatchInlineSnapshot: (it, snapshot) => ({
    kind: 'inlineSnapshot',
    value: copy(it, SNAPSHOT),
    snapshot: text(snapshot),
  }),
  toMatchAcrossEngines: (it, name) => ({
    kind: 'acrossEngines',
    value: copy(it, ACROSS_ENGINES),
    name: text(name),
  }),
  toMatchScreenshot: (it, name, options) => ({
    kind: 'screenshot',
    subject: readSubject(it),
    name: text(name),
    tolerance: readTolerance(it, options),
  }),
}
