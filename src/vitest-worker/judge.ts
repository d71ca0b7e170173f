import type { Check, Outcome, StoredCase } from '../../protocol.ts'
import { addDuration, forbidPassing } from '../vitest-internals/worker/tasks.ts'
import { checkAcrossEngines } from './across-engines.ts'
import type { Attempt } from './attempt.ts'
import { toError, withStack } from './errors.ts'
import { checkSnapshot } from './snapshots.ts'

/** Other engines then run one case of a property, in place of its search. */
const forCase = (attempt: Attempt, choices: StoredCase): Attempt => ({
  ...attempt,
  step: { ...attempt.step, property: { kind: 'replay', cases: [choices], inFull: true } },
})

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
  const { failures, checks, skipped, annotations, meta, duration, canvas, property } = await take().catch(
    (error) => {
      forbidPassing(context)
      throw error
    },
  )
  addDuration(context, duration)
  Object.assign(context.task.meta, meta)
  if (failures.some((failure) => failure.fatal)) forbidPassing(context)
  for (const { message, type } of annotations) await context.annotate(message, type)

  const errors = [
    ...(await runChecks(property ? forCase(attempt, property.choices) : attempt, checks)),
    ...failures.map(toError),
  ]
  if (property?.failure)
    (await import('./property-report.ts')).reportProperty(context, property.failure, errors)
  if (errors.length > 0 && canvas)
    await (await import('./screenshots/index.ts')).attachCanvas(attempt, canvas)
  if (errors.length > 0) throw errors
  if (skipped) context.skip(skipped.note ?? undefined)
}
