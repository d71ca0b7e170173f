// as-pect runs the body of a `describe` when its turn comes: after the code around it, its parent's `beforeAll`
// and the bodies of the suites before it. Tests have no closures, so they depend on this whenever two suites
// use one variable. Such a late suite's body is run again wherever its effects are needed.
import { type Declared, hooksOf } from './collector.ts'

const lateSuitesIn = (suite: Declared): Declared[] => suite.suites.filter(({ isLate }) => isLate)

/** What a suite's `beforeAll` makes is seen only inside it, and so are the bodies that may depend on that. */
const withInner = (suite: Declared): Declared[] =>
  hooksOf(suite, 'beforeAll', 'list').length > 0
    ? [suite]
    : [suite, ...lateSuitesIn(suite).flatMap(withInner)]

/** The late suites whose bodies run between the `beforeAll` of `parent` and its child `next`, or else its end. */
export const lateSuitesBefore = (parent: Declared, next?: Declared): Declared[] =>
  lateSuitesIn(parent)
    .filter(({ task }) => !next || task.id < next.task.id)
    .flatMap(withInner)
