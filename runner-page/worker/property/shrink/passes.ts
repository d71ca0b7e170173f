import { type Choice, flatten, haveSameBounds } from '../choices/choice.ts'
import { liftDraws, removeDraws, swapDraws } from './draw-passes.ts'
import { type Pass, isInt, removals, set, simplest } from './pass.ts'
import type { Site } from './sites.ts'
import type { UnpackedList } from './unpack.ts'
import { distanceOf, halves, smallVariantsOf, variantsOf } from './variants.ts'

/** How many later choices a choice is paired with. */
const NEIGHBOURS = 8

/** The next few choices of the same kind, apart from those inside this one. */
function* neighbours<C extends Choice>(choice: C, at: number, sites: Site[]): Generator<C> {
  let left = NEIGHBOURS
  for (let next = at + flatten([choice]).length; next < sites.length && left > 0; next++) {
    if (sites[next].choice.kind !== choice.kind) continue
    left--
    yield sites[next].choice as C
  }
}

const shortenLists: Pass = function* ({ choice }) {
  if (choice.kind === 'list') for (const variant of variantsOf(choice)) yield [[choice, variant]]
}

const lowerNumbers: Pass = function* ({ choice }) {
  if (choice.kind !== 'list') for (const variant of variantsOf(choice)) yield [[choice, variant]]
}

const trySmallNumbers: Pass = function* ({ choice }) {
  if (choice.kind === 'int' || choice.kind === 'float')
    for (const variant of smallVariantsOf(choice)) yield [[choice, variant]]
}

/** Many values that do not matter go in one step. */
const blankRuns: Pass = function* ({ choice }, at, sites) {
  if (choice.kind === 'list' || (isInt(choice) && distanceOf(choice) === 0n)) return
  for (let length = sites.length - at; length > 1; length >>= 1)
    yield sites
      .slice(at, at + length)
      .flatMap((site) => (site.choice.kind === 'list' ? [] : [simplest(site.choice)]))
}

/** A failure may need values to stay equal. */
const changeEqualsTogether: Pass = function* (site) {
  const { equals } = site
  if (equals[0] !== site.choice || equals.length < 2) return
  for (const variant of variantsOf(site.choice)) yield equals.map((choice) => [choice, variant])
}

/** For recursive values: a part takes the place of the whole. */
const promoteItems: Pass = function* ({ choice, siblings }) {
  if (choice.kind !== 'list' || (choice as UnpackedList).packsInto) return
  for (const item of choice.value) {
    if (item[0]?.kind === siblings[0].kind) yield [...removals(siblings), [siblings[0], item]]
  }
}

/** Integers may be indices into the list, which then move when an item goes. */
const removeIndexedItems: Pass = function* ({ choice }, _at, sites) {
  if (choice.kind !== 'list') return
  const ints = sites.map((site) => site.choice).filter(isInt)
  for (let index = 0; index < choice.value.length; index++) {
    const later = ints.filter(({ value, min }) => value > index && value > min && value < choice.value.length)
    if (later.length > 0)
      yield [
        set(choice, choice.value.toSpliced(index, 1)),
        ...later.map((each) => set(each, each.value - 1n)),
      ]
  }
}

/** Gathers items in the later of two lists, so that the earlier can go. */
const moveItems: Pass = function* ({ choice }, at, sites) {
  if (choice.kind !== 'list' || choice.value.length === 0) return
  for (const other of neighbours(choice as UnpackedList, at, sites)) {
    if (other.packsInto !== (choice as UnpackedList).packsInto) continue
    for (const kept of new Set([0, choice.value.length - 1]))
      yield [
        set(choice, choice.value.slice(0, kept)),
        set(other, [...choice.value.slice(kept), ...other.value]),
      ]
  }
}

/** A failure may depend on the difference of two integers, or on their sum, even one that overflows. */
const shiftPairs: Pass = function* ({ choice }, at, sites) {
  if (!isInt(choice)) return
  for (const other of neighbours(choice, at, sites)) {
    const count = other.max - other.min + 1n
    const wrap = (value: bigint): bigint => other.min + ((((value - other.min) % count) + count) % count)
    for (const sign of [-1n, 1n]) {
      for (const step of halves(distanceOf(choice)))
        yield [set(choice, choice.value - step), set(other, wrap(other.value + sign * step))]
    }
  }
}

const reorder: Pass = function* ({ choice }, at, sites) {
  if (choice.kind === 'list') {
    const items = choice.value
    for (let first = 0; first + 1 < items.length; first++)
      yield [set(choice, items.toSpliced(first, 2, items[first + 1], items[first]))]
  } else {
    for (const other of neighbours(choice, at, sites))
      if (haveSameBounds(choice, other))
        yield [
          [choice, other],
          [other, choice],
        ]
  }
}

/** Those that are cheap and remove much come first. */
export const PASSES: Pass[] = [
  shortenLists,
  promoteItems,
  blankRuns,
  removeDraws,
  changeEqualsTogether,
  lowerNumbers,
  removeIndexedItems,
  moveItems,
  shiftPairs,
  reorder,
  swapDraws,
  trySmallNumbers,
  liftDraws,
]
