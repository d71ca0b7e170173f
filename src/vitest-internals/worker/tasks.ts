// Vitest's tasks, as its runner holds them. Their fields are the same in Vitest 3.2, 4.1 and 5.
import type * as Vitest from 'vitest'
import { need } from '../missing.ts'

export type DeclaredTask = Vitest.RunnerTestCase | Vitest.RunnerTestSuite

/** Gives the tasks that `describe` and `test` make but do not return. */
export interface Declarations {
  /** The suite whose body is running. */
  currentSuite(): Vitest.RunnerTestSuite
  latestTest(): Vitest.RunnerTestCase
}

export async function loadDeclarations(vitest: typeof Vitest): Promise<Declarations> {
  // Vitest 3.2 has an entry point for this, where later versions have `TestRunner`.
  const runner: Partial<typeof Vitest.TestRunner> =
    vitest.TestRunner ?? (await import('vitest/suite' as string).catch(() => ({})))
  const collector = need(runner.getCurrentSuite, '"getCurrentSuite"')
  return {
    currentSuite: () => need(collector().suite, '"getCurrentSuite().suite"'),
    latestTest: () => need(collector().tasks, '"getCurrentSuite().tasks"').at(-1) as Vitest.RunnerTestCase,
  }
}

/** Makes a test's errors fail it, even if it is marked with `fails`. */
export function forbidPassing({ task }: Vitest.TestContext): void {
  ;(task as Vitest.RunnerTestCase).fails = false
}

const durations = new WeakMap<object, number>()

/** Vitest would report how long it waited, which is next to nothing when the engine ran ahead. */
export function addDuration({ task }: Vitest.TestContext, milliseconds: number): void {
  const result = need(task.result, '"task.result"')
  durations.set(result, (durations.get(result) ?? 0) + milliseconds)
  Object.defineProperty(result, 'duration', {
    get: () => durations.get(result),
    set() {},
    enumerable: true,
    configurable: true,
  })
}

/** Sets what Vitest would take from a JavaScript stack and from options. */
export function describeTask(task: DeclaredTask, facts: Pick<DeclaredTask, 'location' | 'meta'>): void {
  Object.assign(task, facts)
}

/** Shows reporters a timeout. Vitest has made its own timer by now, so this one is not enforced. */
export function showTimeout(test: Vitest.RunnerTestCase, milliseconds: number): void {
  test.timeout = milliseconds
}

/** Whether a task is left after Vitest has applied its filters and refused what it must. */
export const willRun = ({ mode, result }: DeclaredTask): boolean => mode === 'run' && result?.state !== 'fail'

export const repeatOf = ({ task }: Vitest.TestContext): number => task.result?.repeatCount ?? 0
