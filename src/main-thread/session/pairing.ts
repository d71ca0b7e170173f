import type { Task } from '../../../protocol.ts'

/** A row's name is still a template here, so its value is part of what it is. */
const identityOf = ({ kind, name, row }: Task): string => JSON.stringify([kind, name, row?.value])

const linesOf = ({ stack }: Task): string => stack.map(({ file, line }) => `${file}:${line}`).join()

function groupBy(tasks: Task[], keyOf: (task: Task) => string): Map<string, Task[]> {
  const groups = new Map<string, Task[]>()
  for (const task of tasks) {
    const key = keyOf(task)
    if (!groups.has(key)) groups.set(key, [])
    groups.get(key)!.push(task)
  }
  return groups
}

/** Tasks of one name pair up where they were declared on the same lines. Only what is left goes by order. */
function pairSiblings(own: Task[], others: Task[]): Map<Task, Task> {
  const pairs = new Map<Task, Task>()
  const unpaired = new Set(others)
  for (const keyOf of [(task: Task): string => identityOf(task) + linesOf(task), identityOf]) {
    const candidates = groupBy([...unpaired], keyOf)
    for (const task of own.filter((each) => !pairs.has(each))) {
      const partner = candidates.get(keyOf(task))?.shift()
      if (partner && unpaired.delete(partner)) pairs.set(task, partner)
    }
  }
  return pairs
}

/**
 * Finds each task of one engine's tree in another's, which may have declared more or fewer.
 * Gives by id the id there, or `'skipped'`. A task that the other did not declare is left out.
 */
export function pairTasks(ownRoot: Task, otherRoot: Task): Map<number, number | 'skipped'> {
  const pairs = new Map<number, number | 'skipped'>()
  function skip({ id, children }: Task): void {
    pairs.set(id, 'skipped')
    children.forEach(skip)
  }
  function visit(own: Task, other: Task): void {
    if (other.mode === 'skip' || other.mode === 'todo') return skip(own)
    pairs.set(own.id, other.id)
    for (const [child, partner] of pairSiblings(own.children, other.children)) visit(child, partner)
  }
  visit(ownRoot, otherRoot)
  return pairs
}
