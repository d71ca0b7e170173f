import type { RunnerTask } from 'vitest'

/** The names from the file down to a test, each with its count among its equals. */
export function testPath(task: RunnerTask): [name: string, occurrence: number][] {
  const parent = task.suite ?? task.file
  const equals = parent.tasks.filter(({ name }) => name === task.name)
  const outer = parent === task.file ? [] : testPath(parent)
  return [...outer, [task.name, equals.indexOf(task) + 1]]
}
