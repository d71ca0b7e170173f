import {
  type Case,
  type Choice,
  type Edit,
  type IntChoice,
  floatChoice,
  intChoice,
  withValue,
} from '../choices/choice.ts'
import type { Site } from './sites.ts'

/** Suggests ways to make a case simpler at one of its sites. */
export type Pass = (site: Site, at: number, sites: Site[]) => Iterable<Edit[]>

export const isInt = (choice: Choice): choice is IntChoice => choice.kind === 'int'
export const removals = (choices: Case): Edit[] => choices.map((choice) => [choice, null])
export const set = <C extends Choice>(choice: C, value: C['value']): [Choice, Choice] => [
  choice,
  withValue(choice, value),
]

export function simplest(choice: Choice): [Choice, Choice] {
  if (choice.kind === 'int') return [choice, intChoice(choice.min, choice.max)]
  return choice.kind === 'float'
    ? [choice, floatChoice(choice.width, choice.min, choice.max)]
    : set(choice, [])
}
