import type { Choice, FloatChoice, IntChoice, UnitsChoice } from './choice.ts'
import { FORMATS, bitsOf, fromBits, setFloat, setFloatBits } from './floats.ts'
import type { Random } from './random.ts'

/** However large a maximum is, nothing longer is made up. */
const LONGEST = { units: 65_536, list: 4096 }
/** The more a case has drawn, the shorter its further lists are, so that nested ones stay affordable. */
const ROOM = 8192

const EDGE_BYTES = [0, 0, 1, 0x7f, 0x80, 0xfe, 0xff, 0xff]
const unitsOf = (text: string): number[] => text.split('').map((unit) => unit.charCodeAt(0))
const PUNCTUATION = unitsOf(' \t\n\r\0"\'\\/<>&%{}[](),.:;=+-_019')
/** The ends of each length in UTF-8, lone surrogates, and characters that case mapping and trimming treat specially. */
const EDGE_UNITS = unitsOf(
  '\x7f\x80\xa0\xdf\xe9\xff\u0100\u0130\u0301\u07ff\u0800\u2028\u20ac\ud7ff\udfff\udc00\udbff\ud800\ue000\ufeff\ufffd\uffff',
)
const CODE_POINTS = [0x10000, 0x1f600, 0x1d11e, 0x10ffff]

type Alphabet = (random: Random) => number

const ALPHABETS: Record<UnitsChoice['kind'], Alphabet[]> = {
  bytes: [
    (random) => random.below(256),
    (random) => random.below(256),
    (random) => random.pick(EDGE_BYTES),
    (random) => random.below(4),
    (random) => 0x20 + random.below(0x5f),
  ],
  string: [
    (random) => 0x61 + random.below(26),
    (random) => 0x30 + random.below(10),
    (random) => 0x20 + random.below(0x5f),
    (random) => random.below(0x100),
    (random) => random.pick(PUNCTUATION),
    (random) => random.pick(EDGE_UNITS),
    (random) => (random.percent(50) ? random.pick(CODE_POINTS) : random.below(0x10000)),
  ],
}

/** Makes up the values of one case, and favours those that break code. */
export class Inventor {
  readonly random: Random
  private readonly earlier: Choice[] = []

  constructor(random: Random) {
    this.random = random
  }

  fill(choice: IntChoice | FloatChoice | UnitsChoice): void {
    if (choice.kind === 'int') choice.value = this.int(choice)
    else if (choice.kind === 'float') this.float(choice)
    else choice.value = this.units(choice)
    this.earlier.push(choice)
  }

  listLength(max: number): number {
    if (max === 1) return Number(this.random.percent(65))
    const room = Math.max(2, Math.floor(ROOM / (1 + this.earlier.length)))
    return this.length(Math.min(max, LONGEST.list, this.random.percent(90) ? room : room * 4))
  }

  private length(max: number): number {
    const { random } = this
    const roll = random.below(100)
    if (roll < 7) return 0
    if (roll < 13) return max
    const scale = 1 << random.below(33 - Math.clz32(max))
    if (roll < 21) return Math.min(max, scale - 1 + random.below(3))
    if (roll < 33) return random.below(max + 1)
    return Math.min(max, 1 + random.below(Math.min(max, roll < 70 ? 8 : scale)))
  }

  /** Now and then, an earlier choice of the same kind. */
  private echo<C extends Choice>({ kind }: C, chance: number): C | undefined {
    if (this.earlier.length === 0 || !this.random.percent(chance)) return undefined
    const other = this.random.pick(this.earlier)
    return other.kind === kind ? (other as C) : undefined
  }

  private int(choice: IntChoice): bigint {
    const { min, max } = choice
    // In a small range every value soon comes up, and a bias would only starve some.
    const value = max - min < 16n ? undefined : this.notableInt(choice)
    return value !== undefined && value >= min && value <= max ? value : this.random.between(min, max)
  }

  private notableInt(choice: IntChoice): bigint | undefined {
    const { random } = this
    const { min, max } = choice
    const echo = this.echo(choice, 20)
    if (echo) return random.percent(65) ? echo.value : echo.value + BigInt(random.below(9) - 4)
    const roll = random.below(100)
    if (roll < 30) return undefined
    if (roll < 40) return BigInt(random.below(3) - 1)
    if (roll < 46) return random.percent(75) ? min : min + 1n
    if (roll < 52) return random.percent(75) ? max : max - 1n
    const largest = Number(max > -min ? max : -min)
    const width = largest < 2 ** 32 ? 32 - Math.clz32(largest) : 64 - Math.clz32((largest - 4096) / 2 ** 32)
    const size =
      roll < 66
        ? (1n << BigInt(random.below(width))) + BigInt(random.below(3) - 1)
        : random.bits(roll < 80 ? 4 : 1 + random.below(width))
    return min < 0n && (max <= 0n || random.percent(50)) ? -size : size
  }

  private float(choice: FloatChoice): void {
    const { random } = this
    if (this.notableFloat(choice)) return
    const { largest } = FORMATS[choice.width]
    const [min, max] = [Math.max(choice.min, -largest), Math.min(choice.max, largest)]
    const share = random.fraction()
    setFloat(choice, min * (1 - share) + max * share)
  }

  /** Returns false if the bounds rule out what it came up with. */
  private notableFloat(choice: FloatChoice): boolean {
    const { random } = this
    const { width, min, max } = choice
    const { fraction, exponent, largest, leastNormal } = FORMATS[width]
    const beside = (value: number, steps: number): boolean =>
      setFloatBits(choice, bitsOf({ value, width, nanBits: undefined }) + BigInt(steps))
    const echo = this.echo(choice, 15)
    if (echo) return random.percent(70) ? setFloat(choice, echo.value, echo.nanBits) : beside(echo.value, 1)

    const isBounded = !Number.isNaN(min)
    if (isBounded && random.percent(45))
      return random.percent(30) && beside(random.pick([min, max]), random.pick([0, 0, 0, 1, -1]))
    const sign = random.percent(50) ? -1 : 1
    const roll = random.below(100)
    if (roll < 14) return setFloat(choice, sign * random.pick([0, 0, 1, 0.5]))
    if (roll < 22) return setFloat(choice, sign * random.pick([NaN, Infinity]))
    if (roll < 25) return setFloatBits(choice, random.bits(width) | (((1n << exponent) - 1n) << fraction))
    if (roll < 31) return setFloat(choice, sign * random.pick([largest, leastNormal, fromBits(1n, width)]))
    if (roll < 34) return setFloat(choice, sign * fromBits(random.bits(Number(fraction)), width))
    if (roll < 44) {
      const power = Number(1n << BigInt(random.below(65)))
      return beside(sign * (random.percent(70) ? power : 1 / power), random.pick([0, 0, 1, -1]))
    }
    if (roll < 56) return setFloat(choice, sign * Number(random.bits(1 + random.below(16))))
    if (roll < 66) return setFloat(choice, (sign * random.below(1000)) / random.pick([2, 10, 100]))
    if (roll < 84) return setFloat(choice, sign * random.fraction() * (1 << random.below(20)))
    return setFloatBits(choice, random.bits(width))
  }

  private units(choice: UnitsChoice): number[] {
    const { random } = this
    const echo = this.echo(choice, 15)
    if (echo) return echo.value.slice(0, choice.max)
    const length = this.length(Math.min(choice.max, LONGEST.units))
    const [usual, rare] = [random.pick(ALPHABETS[choice.kind]), random.pick(ALPHABETS[choice.kind])]
    const runChance = random.pick([0, 0, 10, 50])
    const units: number[] = []
    while (units.length < length) {
      const unit = (random.percent(80) ? usual : rare)(random)
      const run = random.percent(runChance) ? Math.max(1, this.length(length - units.length)) : 1
      if (unit > 0xffff) units.push(...unitsOf(String.fromCodePoint(unit)))
      else for (let left = run; left > 0; left--) units.push(unit)
    }
    units.length = length
    return units
  }
}
