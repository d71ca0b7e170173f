import type { Task } from '../../../protocol.ts'

type Tree = Pick<Task, 'id' | 'name' | 'mode'> & { children: Tree[] }

export interface Identity {
  /** The same for the same test in every engine, even if they declare different sets of tests. */
  key: string
  isSkipped: boolean
}

export function identifyTasks(root: Tree): Map<number, Identity> {
  const identities = new Map<number, Identity>()
  function visit(task: Tree, identity: Identity): void {
    identities.set(task.id, identity)
    const seen = new Map<string, number>()
    for (const child of task.children) {
      seen.set(child.name, (seen.get(child.name) ?? 0) + 1)
      const key = identity.key + JSON.stringify([child.name, seen.get(child.name)])
      visit(child, { key, isSkipped: identity.isSkipped || child.mode === 'skip' || child.mode === 'todo' })
    }
  }
  visit(root, { key: '', isSkipped: false })
  return identities
}
