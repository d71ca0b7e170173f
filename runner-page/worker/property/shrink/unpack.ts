// To the shrinker a string or a buffer is a list of integers, so that every pass works on those as well.
import { type Case, type Choice, type IntChoice, type ListChoice, intChoice } from '../choices/choice.ts'

export interface UnpackedList extends ListChoice {
  packsInto?: 'string' | 'bytes'
}

const ASCII = 128
const LETTER_A = 0x61

/** Turns ASCII round, so that the simplest character is "a" and not an invisible one. */
const rotate = (unit: number, by: number): number => (unit < ASCII ? (unit + by + ASCII) % ASCII : unit)

export function unpack(choices: Case): Case {
  return choices.map((choice): Choice | UnpackedList => {
    if (choice.kind === 'int' || choice.kind === 'float') return choice
    if (choice.kind === 'list') return { ...choice, value: choice.value.map(unpack) }
    const isText = choice.kind === 'string'
    const blank = intChoice(0n, isText ? 0xffffn : 0xffn)
    const value = choice.value.map((unit) => [
      { ...blank, value: BigInt(isText ? rotate(unit, -LETTER_A) : unit) },
    ])
    return { kind: 'list', value, max: choice.max, packsInto: choice.kind }
  })
}

export function pack(choices: Case): Case {
  return choices.map((choice): Choice => {
    if (choice.kind !== 'list') return choice
    const { packsInto: kind, value, max } = choice as UnpackedList
    if (!kind) return { ...choice, value: value.map(pack) }
    const units = value.flat().map((unit) => Number((unit as IntChoice).value))
    return { kind, max, value: kind === 'string' ? units.map((unit) => rotate(unit, LETTER_A)) : units }
  })
}
