import { type Case, type Choice, type UnitsChoice, flatten, rewrite, withValue } from '../choices/choice.ts'
import { bitsOf, setFloatBits } from '../choices/floats.ts'
import { Inventor } from '../choices/invent.ts'
import type { Random } from '../choices/random.ts'
import { followHint } from './follow-hint.ts'
import type { Hint } from './guide.ts'

const MAX_WORD = 100

/** A case that reached something new. */
export interface Entry {
  choices: Case
  hints: Hint[]
}

/** Changes the cases of a corpus a little. What comes out is a script, which need not fit the draws. */
export class Mutator {
  private readonly random: Random
  /** The program's string literals, among which are the keywords that it looks for. */
  private readonly words: string[]

  constructor(random: Random, literals: string[]) {
    this.random = random
    this.words = literals.filter((text) => text.length > 0 && text.length <= MAX_WORD)
  }

  /** `donor` is another case, of which parts may be copied. */
  mutate({ choices, hints }: Entry, donor: Case): Case {
    const { random } = this
    if (hints.length > 0 && random.percent(35)) return followHint(random, choices, random.pick(hints))
    let changed = choices
    do changed = this.change(changed, donor)
    while (random.percent(40))
    return changed
  }

  private change(choices: Case, donor: Case): Case {
    const { random } = this
    const all = flatten(choices)
    if (all.length === 0) return choices
    // The source makes up whatever a script lacks.
    if (random.percent(3))
      return [
        ...choices.slice(0, random.below(choices.length)),
        ...(random.percent(50) ? [] : donor.slice(random.below(donor.length))),
      ]
    const choice = random.pick(all)
    if (all.length > 2 && random.percent(4))
      return rewrite(choices, [[choice, random.percent(50) ? null : [choice, choice]]])
    const other = random.percent(15) ? random.pick(flatten(donor)) : undefined
    return rewrite(choices, [[choice, this.vary(choice, other?.kind === choice.kind ? other : choice)]])
  }

  /** `other` is of the same kind. */
  private vary(choice: Choice, other: Choice): Choice {
    const { random } = this
    if (choice.kind === 'list')
      return withValue(
        choice,
        this.rearrange(choice.value, other.value as Case[], () => []),
      )
    const fresh = { ...choice }
    if (random.percent(choice.kind === 'int' || choice.kind === 'float' ? 45 : 4)) {
      new Inventor(random).fill(fresh)
      return fresh
    }
    if (fresh.kind === 'int' || fresh.kind === 'float') {
      if (other !== choice) return other
      const bits = fresh.kind === 'int' ? fresh.value : bitsOf(fresh)
      const width = fresh.kind === 'int' ? (fresh.max - fresh.min).toString(2).length : fresh.width
      const nudged = random.percent(50)
        ? bits + BigInt(random.below(17) - 8)
        : bits ^ (1n << BigInt(random.below(width)))
      if (fresh.kind === 'int') fresh.value = nudged
      else setFloatBits(fresh, nudged)
      return fresh
    }

    if (this.words.length > 0 && random.percent(8)) return this.withWord(fresh, random.pick(this.words))
    const anyUnit = (): number =>
      fresh.kind === 'bytes'
        ? random.below(0x100)
        : random.percent(90)
          ? random.below(0x80)
          : random.below(0x10000)
    if (fresh.value.length === 0 || random.percent(45))
      return withValue(fresh, this.rearrange(fresh.value, other.value as number[], anyUnit))
    const at = random.below(fresh.value.length)
    return withValue(
      fresh,
      fresh.value.with(at, random.percent(75) ? anyUnit() : fresh.value[at] ^ (1 << random.below(8))),
    )
  }

  private withWord(choice: UnitsChoice, word: string): UnitsChoice {
    const { random } = this
    const units =
      choice.kind === 'bytes'
        ? [...new TextEncoder().encode(word)]
        : word.split('').map((unit) => unit.charCodeAt(0))
    const at = random.percent(40) ? 0 : random.below(choice.value.length + 1)
    return withValue(choice, choice.value.toSpliced(at, random.pick([0, units.length, Infinity]), ...units))
  }

  /** Inserts, removes, repeats or overwrites a few items. */
  private rearrange<T>(items: T[], others: T[], fresh: () => T): T[] {
    const { random } = this
    const at = random.percent(25) ? items.length : random.below(items.length + 1)
    const count = 1 + random.below(1 << random.below(5))
    const from = random.below(others.length)
    const roll = random.below(100)
    if (roll < 30) return items.toSpliced(Math.min(at, items.length - 1), count)
    const added = roll < 65 ? Array.from({ length: count }, fresh) : others.slice(from, from + count)
    return items.toSpliced(at, random.percent(30) ? count : 0, ...added)
  }
}
