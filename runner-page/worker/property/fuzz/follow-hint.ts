import {
  type Case,
  type Choice,
  type IntChoice,
  type UnitsChoice,
  flatten,
  rewrite,
  withValue,
} from '../choices/choice.ts'
import type { Random } from '../choices/random.ts'
import type { Hint } from './guide.ts'

/** The longest that a string or a list is made, to match a length that it was compared with. */
const MAX_GROWTH = 4096

/** Finds one side of a comparison in the case, and puts the other side there. */
export function followHint(random: Random, choices: Case, hint: Hint): Case {
  const [found, other] = random.percent(50) ? hint : [hint[1], hint[0]]
  const wanted = random.percent(85) ? other : other + BigInt(random.pick([-1, 1]))
  const all = flatten(choices)
  const matching = all.filter((each) => each.kind === 'int' && BigInt.asIntN(32, each.value - found) === 0n)
  const choice = random.pick(matching.length > 0 && random.percent(80) ? matching : all) as Choice | undefined
  if (!choice || choice.kind === 'float') return choices
  if (choice.kind === 'int') return rewrite(choices, [[choice, hintedInt(random, choice, found, wanted)]])

  const isLength =
    BigInt(choice.value.length) === found && wanted >= 0n && wanted <= Math.min(choice.max, MAX_GROWTH)
  if (isLength && (choice.kind === 'list' || random.percent(50))) {
    const value = Array.from(
      { length: Number(wanted) },
      (_, index) => choice.value[index] ?? (choice.kind === 'list' ? [] : random.below(0x80)),
    )
    return rewrite(choices, [[choice, { ...choice, value } as Choice]])
  }
  return choice.kind === 'list'
    ? choices
    : rewrite(choices, [[choice, hintedUnits(random, choice, found, wanted)]])
}

/** The code may have added something to the value, or flipped some of its bits, before it compared. */
function hintedInt(random: Random, choice: IntChoice, found: bigint, wanted: bigint): IntChoice {
  const value = random.pick([wanted, choice.value + wanted - found, choice.value ^ found ^ wanted])
  const readings = [64, 32, 16, 8].flatMap((bits) => [
    BigInt.asIntN(bits, value),
    BigInt.asUintN(bits, value),
  ])
  return withValue(choice, readings.find((each) => each >= choice.min && each <= choice.max) ?? value)
}

function hintedUnits(random: Random, choice: UnitsChoice, found: bigint, wanted: bigint): UnitsChoice {
  const bits = choice.kind === 'bytes' ? 8 : 16
  const fitsIn = (width: number): boolean =>
    [found, wanted].every(
      (each) => BigInt.asUintN(width, each) === each || BigInt.asIntN(width, each) === each,
    )
  const width = [8, 16, 32].find((each) => each >= bits && fitsIn(each) && random.percent(85)) ?? 64
  const isBigEndian = random.percent(40)
  const [before, after] = [found, wanted].map((value) => {
    const units = Array.from({ length: width / bits }, (_, index) =>
      Number(BigInt.asUintN(bits, value >> BigInt(index * bits))),
    )
    return isBigEndian ? units.toReversed() : units
  })
  const units = choice.value
  const places: number[] = []
  for (let at = units.indexOf(before[0]); at >= 0; at = units.indexOf(before[0], at + 1))
    if (before.every((unit, index) => units[at + index] === unit)) places.push(at)
  const at = places.length > 0 ? random.pick(places) : random.below(units.length + 1)
  return withValue(choice, units.toSpliced(at, after.length, ...after))
}
