import type { Case, Choice } from '../choices/choice.ts'
import { toStored } from '../choices/text.ts'

/** A choice, in the case or list item that has it. */
export interface Site {
  choice: Choice
  siblings: Case
  index: number
  /** All the choices with the same value, this one too. */
  equals: Choice[]
}

/** Each list comes before its items. */
export function sitesOf(root: Case): Site[] {
  const sites: Site[] = []
  const groups = new Map<string, Choice[]>()
  function visit(siblings: Case): void {
    siblings.forEach((choice, index) => {
      const key = JSON.stringify(toStored([choice]))
      const equals = groups.get(key) ?? []
      groups.set(key, equals)
      equals.push(choice)
      sites.push({ choice, siblings, index, equals })
      if (choice.kind === 'list') choice.value.forEach(visit)
    })
  }
  visit(root)
  return sites
}
