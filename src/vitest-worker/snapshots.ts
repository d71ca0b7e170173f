import type { Check, Portable } from '../../protocol.ts'
import { withStack } from './errors.ts'
import type { Attempt } from './judge.ts'
import { revive } from './revive.ts'
import { testPath } from './test-path.ts'

type SnapshotCheck = Extract<Check, { kind: 'snapshot' | 'inlineSnapshot' }>

function match({ vitest, context }: Attempt, check: SnapshotCheck, value: unknown): void {
  const assertion = context.expect(value)
  if (check.kind === 'snapshot') return assertion.toMatchSnapshot(check.hint ?? undefined)

  // Vitest writes to a frame a few below one of this name; how many depends on its version.
  const call = { ...check.stack[0], name: '' }
  const stack = [{ ...call, name: '__INLINE_SNAPSHOT__' }, call, call, call, call]
  vitest.chai.util.flag(assertion, 'error', withStack(new Error(), stack))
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
