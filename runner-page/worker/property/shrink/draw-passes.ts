// Passes for generators that loop or recurse by themselves, whose structure the choices do not show.
import type { IntChoice } from '../choices/choice.ts'
import { type Pass, isInt, removals, set, simplest } from './pass.ts'
import { distanceOf } from './variants.ts'

/** Every run of choices up to this length is tried for removal. Of longer ones, only some. */
const SHORT_RUN = 12
/** `liftDraws` tries much, and so only where there are no more draws than this. */
const FEW_DRAWS = 40

function* runLengths(most: number): Generator<number> {
  for (
    let length = most;
    length > 0;
    length = length > SHORT_RUN ? Math.max(SHORT_RUN, length >> 1) : length - 1
  )
    yield length
}

/** An earlier integer may be the count or the branch that led to these draws. */
export const removeDraws: Pass = function* ({ siblings, index, equals }, at, sites) {
  // Within a run of equal values, it makes no difference which are removed.
  if (
    siblings.length < 2 ||
    (index > 2 && sites.slice(at - 2, at + 2).every((site) => site.equals === equals))
  )
    return
  const before = [
    ...new Set([siblings[index - 1], siblings[index - 2], ...siblings.slice(0, Math.min(index, 2))]),
  ]
  const counts = before.filter(
    (each) => each && isInt(each) && distanceOf(each) > 0n && distanceOf(each) <= siblings.length + SHORT_RUN,
  ) as IntChoice[]
  for (const length of runLengths(siblings.length - index)) {
    const removed = removals(siblings.slice(index, index + length))
    yield removed
    for (const count of counts) {
      for (const value of new Set([
        count.value - BigInt(length),
        count.value - 1n,
        count.value - distanceOf(count),
      ]))
        if (value >= count.min) yield [...removed, set(count, value)]
    }
  }
}

/** Two runs of draws change places, as the branches of a tree do. */
export const swapDraws: Pass = function* ({ choice, siblings, index }) {
  const run = siblings.slice(index, index + SHORT_RUN)
  for (let end = 3; end <= run.length; end++) {
    for (let cut = 1; cut < end; cut++)
      yield [...removals(run.slice(0, end)), [choice, [...run.slice(cut, end), ...run.slice(0, cut)]]]
  }
}

/** A leaf at a tree's depth limit draws no branches. Once it moves up it does, and they need choices that say "none". */
export const liftDraws: Pass = function* ({ choice, siblings, index }) {
  if (siblings.length > FEW_DRAWS) return
  const [, blank] = simplest(choice)
  for (let end = index + 2; end <= index + SHORT_RUN; end++) {
    const removed = removals(siblings.slice(index, end))
    for (const leaf of siblings.slice(end, end + SHORT_RUN))
      for (const blanks of [[blank], [blank, blank]]) yield [...removed, [leaf, [leaf, ...blanks]]]
  }
}
