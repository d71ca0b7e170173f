// A case is the choices that a property's draws made. Each has the value, and the bounds that the draw asked for.

export interface IntChoice {
  kind: 'int'
  value: bigint
  min: bigint
  max: bigint
}

export interface FloatChoice {
  kind: 'float'
  value: number
  /** The bits of a NaN other than the usual one, which a JavaScript number need not keep. */
  nanBits: bigint | undefined
  width: 32 | 64
  /** Both are NaN for a float with no bounds. */
  min: number
  max: number
}

/** UTF-16 code units, or bytes. */
export interface UnitsChoice {
  kind: 'string' | 'bytes'
  value: number[]
  max: number
}

/** Each item has choices of its own, so that removing one leaves the others as they were. */
export interface ListChoice {
  kind: 'list'
  value: Choice[][]
  max: number
}

export type Choice = IntChoice | FloatChoice | UnitsChoice | ListChoice
export type Case = Choice[]

export const clamp = <T extends number | bigint>(value: T, min: T, max: T): T =>
  value < min ? min : value > max ? max : value

// These make the simplest choice within the bounds.

export const intChoice = (min: bigint, max: bigint): IntChoice => ({
  kind: 'int',
  value: clamp(0n, min, max),
  min,
  max,
})

export const floatChoice = (width: 32 | 64, min: number, max: number): FloatChoice => ({
  kind: 'float',
  value: Object.is(max, -0) ? -0 : clamp(0, min, max),
  nanBits: undefined,
  width,
  min,
  max,
})

export const unitsChoice = (kind: UnitsChoice['kind'], max: number): UnitsChoice => ({ kind, value: [], max })

export const listChoice = (max: number): ListChoice => ({ kind: 'list', value: [], max })

/** Every choice of a case, each list before its items. */
export function flatten(choices: Case, all: Choice[] = []): Choice[] {
  for (const choice of choices) {
    all.push(choice)
    if (choice.kind === 'list') for (const item of choice.value) flatten(item, all)
  }
  return all
}

/** A choice, and what takes its place. Null removes it. */
export type Edit = [Choice, Choice | Choice[] | null]

/** A copy of a case with some choices replaced. The edits also apply inside a list that replaces another. */
export function rewrite(choices: Case, edits: Edit[]): Case {
  const replacements = new Map(edits)
  function copy(from: Case): Case {
    const to: Case = []
    for (const choice of from) {
      const replacement = replacements.get(choice)
      if (replacement === null) continue
      for (const each of Array.isArray(replacement) ? replacement : [replacement ?? choice])
        to.push(each.kind === 'list' ? { ...each, value: each.value.map(copy) } : each)
    }
    return to
  }
  return copy(choices)
}

export const withValue = <C extends Choice>(choice: C, value: C['value']): C => ({ ...choice, value })

/** Whether two draws asked for the same, whatever they got. */
export function haveSameBounds(a: Choice | undefined, b: Choice | undefined): boolean {
  if (!a || !b) return a === b
  return a.kind === b.kind && Object.is(a.max, b.max) && Object.is((a as IntChoice).min, (b as IntChoice).min)
}
