import type { Check, Portable } from '../../protocol.ts'
import { inlineSnapshotStack, setAssertionSite } from '../vitest-internals/worker/snapshots.ts'
import type { Attempt } from './attempt.ts'
import { withStack } from './errors.ts'
import { revive } from './revive.ts'
import { testPath } from './test-path.ts'

type SnapshotCheck = Extract<Check, { kind: 'snapshot' | 'inlineSnapshot' }>

function match({ vitest, context }: Attempt, check: SnapshotCheck, value: unknown): void {
  const assertion = context.expect(value)
  if (check.kind === 'snapshot') return assertion.toMatchSnapshot(check.hint ?? undefined)

  setAssertionSite(vitest, assertion, withStack(new Error(), inlineSnapshotStack(check.stack[0])))
  assertion.toMatchInlineSnapshot(check.snapshot ?? undefined)
}

/** Under `-u` the first engine's value is written, and the others must agree with it rather than overwrite it. */
export async function checkSnapshot(attempt: Attempt, check: SnapshotCheck, index: number): Promise<void> {
  const { context, file, session, settings } = attempt
  const value = revive(check.value)
  const key = JSON.stringify([file, testPath(context.task), index])
  const first = settings.update === 'all' ? await session.claim(key, check.value) : undefined
  if (!first || first.engine === settings.engineName) return match(attempt, check, value)

  const written = revive(first.value as Portable)
  match(attempt, check, written)
  context
    .expect(value, `One snapshot cannot serve both ${settings.engineName} and ${first.engine}`)
    .toStrictEqual(written)
}
