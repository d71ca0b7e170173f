import type { Remote } from 'comlink'
import type * as Vitest from 'vitest'
import type { AdapterSettings, Check, Outcome, SessionApi, Step } from '../../protocol.ts'
import { checkAcrossEngines } from './across-engines.ts'
import { toError, withStack } from './errors.ts'
import { checkSnapshot } from './snapshots.ts'

/** One attempt at one test. */
export interface Attempt {
  vitest: typeof Vitest
  context: Vitest.TestContext
  step: Step
  file: string
  session: Remote<SessionApi>
  settings: AdapterSettings
}

/** A test that could not be judged fails, even if it is expected to. */
export function forbidPassing({ context }: Attempt): void {
  ;(context.task as Vitest.RunnerTestCase).fails = false
}

const durations = new WeakMap<object, number>()

/** Vitest would report how long it waited, which is next to nothing when the engine ran ahead. */
function addDuration(result: object, milliseconds: number): void {
  durations.set(result, (durations.get(result) ?? 0) + milliseconds)
  Object.defineProperty(result, 'duration', {
    get: () => durations.get(result),
    set() {},
    enumerable: true,
    configurable: true,
  })
}

async function runChecks(attempt: Attempt, checks: Check[]): Promise<Error[]> {
  const errors: Error[] = []
  const compare = checkAcrossEngines(attempt)
  for (const [index, check] of checks.entries()) {
    const earlier = checks.slice(0, index)
    try {
      if (check.kind === 'acrossEngines') await compare(check)
      else if (check.kind === 'screenshot')
        await (await import('./screenshots/index.ts')).checkScreenshot(attempt, check, earlier)
      else await checkSnapshot(attempt, check, index)
    } catch (thrown) {
      const error = thrown as Error
      if (check.label) error.message = `${check.label}: ${error.message}`
      errors.push(withStack(error, check.stack))
    }
  }
  return errors
}

/** Turns an engine's outcome into what Vitest expects of a test function: a return, a skip or a throw. */
export async function judge(attempt: Attempt, take: () => Promise<Outcome>): Promise<void> {
  const { context } = attempt
  const { failures, checks, skipped, annotations, meta, duration, canvas } = await take().catch((error) => {
    forbidPassing(attempt)
    throw error
  })
  addDuration(context.task.result!, duration)
  Object.assign(context.task.meta, meta)
  if (failures.some((failure) => failure.fatal)) forbidPassing(attempt)
  for (const { message, type } of annotations) await context.annotate(message, type)

  const errors = [...(await runChecks(attempt, checks)), ...failures.map(toError)]
  if (errors.length > 0 && canvas)
    await (await import('./screenshots/index.ts')).attachCanvas(attempt, canvas)
  if (errors.length > 0) throw errors
  if (skipped) context.skip(skipped.note ?? undefined)
}
