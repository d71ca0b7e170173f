import type { Discovery, Frame, Outcome, Position, Task } from '../../../protocol.ts'

export type Locator = (stack: Frame[]) => Position[]

const located = <T extends { stack: Frame[] }>(
  locate: Locator,
  subject: T,
): Omit<T, 'stack'> & { stack: Position[] } => ({
  ...subject,
  stack: locate(subject.stack),
})

export const locateOutcome = (locate: Locator, { property, ...outcome }: Outcome<Frame>): Outcome => ({
  ...outcome,
  property: property && {
    ...property,
    failure: property.failure && {
      ...property.failure,
      draws: property.failure.draws.map((draw) => located(locate, draw)),
    },
  },
  failures: outcome.failures.map((failure) => located(locate, failure)),
  checks: outcome.checks.map((check) => ({ ...check, stack: locate(check.stack) })),
})

export function locateDiscovery(locate: Locator, { root, failures }: Discovery<Frame>): Discovery {
  const locateTask = (task: Task<Frame>): Task => ({
    ...located(locate, task),
    children: task.children.map(locateTask),
  })
  return { root: locateTask(root), failures: failures.map((failure) => located(locate, failure)) }
}
