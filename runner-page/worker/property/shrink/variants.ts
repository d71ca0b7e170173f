// Simpler values for one choice, the boldest first. Some may be no simpler; the shrinker passes over those.
import { type Choice, type FloatChoice, type IntChoice, clamp, withValue } from '../choices/choice.ts'
import { FORMATS, setFloat, shortest } from '../choices/floats.ts'

/** A failure that comes and goes with the value defeats halving, so small values are simply tried. */
const SMALL_VALUES = { first: 16, lastResort: 256 }

/** A distance, its half, its quarter, and so on down to 1. */
export function* halves(distance: bigint): Generator<bigint> {
  for (let step = distance; step !== 0n; step /= 2n) yield step
}

export const distanceOf = ({ value, min, max }: IntChoice): bigint => value - clamp(0n, min, max)

function* nearer(distance: bigint): Generator<bigint> {
  yield 0n
  for (let small = 1n; small <= SMALL_VALUES.first && small * small < distance * distance; small++)
    yield* [small, -small]
  yield -distance
  for (const step of halves(distance / 2n)) yield distance - step
  // These keep the low bits, or a remainder, on which a failure often depends.
  const size = distance < 0n ? -distance : distance
  for (let bit = 1n << BigInt(size.toString(2).length - 1); bit > 0n; bit >>= 1n)
    if (bit <= size) yield distance < 0n ? distance + bit : distance - bit
  for (const divisor of [2n, 3n, 10n]) yield distance / divisor
  for (const step of [1000n, 100n, 10n, 7n, 5n, 3n])
    if (step < size) yield distance + (distance < 0n ? step : -step)
  yield distance < 0n ? -distance - 1n : 1n - distance
}

function* intVariants(choice: IntChoice): Generator<IntChoice> {
  const distance = distanceOf(choice)
  if (distance === 0n) return
  for (const each of new Set(nearer(distance))) {
    const value = choice.value - distance + each
    if (value >= choice.min && value <= choice.max) yield withValue(choice, value)
  }
}

function* plainerNumbers(choice: FloatChoice): Generator<number> {
  const value = shortest(choice)
  const { largest } = FORMATS[choice.width]
  for (let small = 0; small <= SMALL_VALUES.first; small++) yield* [small, -small]
  yield* [choice.min, choice.max].filter(Number.isFinite)
  yield* [-value, Math.trunc(value), Math.trunc(value) + Math.sign(value)]
  if (Number.isSafeInteger(value)) {
    for (const each of nearer(BigInt(value))) yield Number(each)
    return
  }
  for (const large of [Number.MAX_SAFE_INTEGER, 2 ** 24, largest, Infinity]) yield* [large, -large]
  if (!Number.isFinite(value)) return yield NaN

  for (let tenths = 1; tenths < 10; tenths++) yield (Math.sign(value) * tenths) / 10
  yield value % 1
  const [digits, power] = value.toExponential().split('e')
  for (const step of halves(BigInt(power))) yield Number(`${digits}e${BigInt(power) - step}`)
  const figures = digits.replace('.', '')
  for (let length = value < 0 ? 2 : 1; length <= figures.length; length++) {
    // The first few digits, rounded up, rounded down, and then made smaller.
    const kept = BigInt(figures.slice(0, length))
    const scale = Number(power) - length + (value < 0 ? 2 : 1)
    const outward = value < 0 ? -1n : 1n
    const smaller = length === figures.length ? [...halves(kept - outward)] : []
    for (const step of [0n, -outward, ...smaller]) yield Number(`${kept - step}e${scale}`)
    yield Number(`9e${Number(power) - 1}`) * Math.sign(value)
  }
}

function* floatVariants(choice: FloatChoice): Generator<FloatChoice> {
  if (Object.is(choice.value, 0)) return
  for (const value of plainerNumbers(choice)) {
    const variant = { ...choice }
    if (setFloat(variant, value)) yield variant
  }
  const { nanBits = 0n } = choice
  for (let bit = 1n << 63n; bit > 0n; bit >>= 1n) {
    const variant = { ...choice }
    if (nanBits & bit && setFloat(variant, NaN, nanBits ^ bit)) yield variant
  }
}

/** Without all the items, without each half, each quarter, and so on. */
function* withoutItems<T>(items: T[]): Generator<T[]> {
  for (let size = items.length; size > 0; size = size === 3 ? 2 : size >> 1) {
    const stride = size === 2 ? 1 : size
    for (let end = items.length; end >= size; end -= stride) yield items.toSpliced(end - size, size)
  }
}

export function* variantsOf(choice: Choice): Generator<Choice> {
  if (choice.kind === 'int') yield* intVariants(choice)
  if (choice.kind === 'float') yield* floatVariants(choice)
  if (choice.kind === 'list') for (const items of withoutItems(choice.value)) yield withValue(choice, items)
}

/** The small whole numbers that `variantsOf` leaves out, in order. */
export function* smallVariantsOf(choice: IntChoice | FloatChoice): Generator<Choice> {
  const distance = choice.kind === 'int' ? Number(distanceOf(choice)) : choice.value
  const end = Math.min(SMALL_VALUES.lastResort, Number.isInteger(distance) ? Math.abs(distance) : Infinity)
  for (let small = SMALL_VALUES.first + 1; small < end; small++) {
    for (const each of [small, -small]) {
      const variant = { ...choice }
      if (variant.kind === 'int') variant.value += BigInt(each) - distanceOf(variant)
      const fits =
        variant.kind === 'int'
          ? variant.value >= variant.min && variant.value <= variant.max
          : setFloat(variant, each)
      if (fits) yield variant
    }
  }
}
