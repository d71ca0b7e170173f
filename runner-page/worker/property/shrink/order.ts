import { type Case, type Choice, type FloatChoice, clamp, flatten } from '../choices/choice.ts'
import { shortest } from '../choices/floats.ts'

type Rank = (number | bigint)[]

/** Whole numbers come first, then those with few digits and a small exponent, the infinities, and NaN. */
function floatRank(choice: FloatChoice): Rank {
  const { value, nanBits = 0n } = choice
  const sign = Number(value < 0 || Object.is(value, -0))
  if (Number.isNaN(value)) return [3, nanBits]
  if (!Number.isFinite(value)) return [2, sign]
  if (Number.isSafeInteger(value)) return [0, Math.abs(value), sign]
  const [digits, exponent] = Math.abs(shortest(choice)).toExponential().split('e')
  return [1, digits.length, Math.abs(Number(exponent)), Math.abs(value), sign]
}

function rankOf(choice: Choice): Rank {
  if (choice.kind === 'float') return floatRank(choice)
  if (choice.kind !== 'int') return [choice.value.length]
  // 0, 1, -1, 2, -2 and so on, counted from the bound if 0 lies outside.
  const distance = choice.value - clamp(0n, choice.min, choice.max)
  return [distance > 0n ? distance * 2n - 1n : distance * -2n]
}

/** Fewer choices are simpler, and otherwise the first difference decides. */
export function simplerThan(best: Case): (choices: Case) => boolean {
  const right = flatten(best)
  return (choices) => {
    const left = flatten(choices)
    if (left.length !== right.length) return left.length < right.length
    for (let index = 0; index < left.length; index++) {
      if (left[index] === right[index]) continue
      const theirs = rankOf(right[index])
      for (const [at, part] of rankOf(left[index]).entries()) {
        if (part < theirs[at]) return true
        if (part > theirs[at]) return false
      }
    }
    return false
  }
}
