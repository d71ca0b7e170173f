import type { Check, EngineValues, Portable } from '../../protocol.ts'
import { forbidPassing } from '../vitest-internals/worker/tasks.ts'
import type { Attempt } from './attempt.ts'
import { describeValue, firstDifference } from './first-difference.ts'

type EngineCheck = Extract<Check, { kind: 'acrossEngines' }>

interface Answer {
  engine: string
  value?: Portable
  failure?: string
}

function disagreement(subject: string, where: string, answers: Answer[], found: string[]): Error {
  const width = Math.max(...answers.map(({ engine }) => engine.length))
  const lines = answers.map(({ engine }, index) => `  ${engine.padEnd(width)}  ${found[index]}`)
  return Object.assign(
    new Error([`expected ${subject} to be the same in every engine${where}`, ...lines].join('\n')),
    { name: 'AssertionError' },
  )
}

/** Returns what checks an attempt's values, in the order it produced them. The other engines are asked once. */
export function checkAcrossEngines(attempt: Attempt): (check: EngineCheck) => Promise<void> {
  const { context, session, settings, step } = attempt
  let others: Promise<EngineValues[]> | undefined
  const counts = new Map<string | null, number>()

  return async ({ name, value }) => {
    const index = counts.get(name) ?? 0
    counts.set(name, index + 1)
    const isFirst = !others
    const asked = await (others ??= session.askOtherEngines(step))
    const witnesses = asked.filter((each) => 'checks' in each)
    if (asked.length > 0 && asked.every((each) => 'absent' in each && each.absent === 'undeclared')) {
      forbidPassing(context)
      throw new Error(
        `toMatchAcrossEngines has nothing to compare: only ${settings.engineName} declares this test, ` +
          `not ${asked.map(({ engine }) => engine).join(' or ')}. ` +
          'Give it the same name and row in every engine, and use skipIf where it cannot run.',
      )
    }
    if (witnesses.length === 0) {
      const notice = `toMatchAcrossEngines compared nothing: only ${settings.engineName} ran this test.`
      if (isFirst) console.warn(notice)
      if (isFirst) await context.annotate(notice, 'warning')
      return
    }

    const theirs = witnesses.map(({ engine, checks, failure }): Answer => {
      const same = (checks as EngineCheck[]).filter((check) => check.name === name)
      return { engine, value: same[index]?.value, failure }
    })
    // By name, so that every engine reports the same text.
    const answers = [{ engine: settings.engineName, value }, ...theirs].toSorted((a, b) =>
      a.engine < b.engine ? -1 : 1,
    )
    const subject = name === null ? 'the value' : `"${name}"`
    if (answers.some((answer) => !answer.value)) {
      forbidPassing(context)
      const found = answers.map(({ value: given, failure }: Answer) =>
        given ? describeValue(given) : `no value: ${failure?.split('\n', 1)[0] ?? 'it did not get here'}`,
      )
      throw disagreement(subject, ', but not all produced it', answers, found)
    }
    const difference = firstDifference(answers.map((answer) => answer.value!))
    if (difference)
      throw disagreement(
        subject,
        difference.path && `, but it differs at ${difference.path}`,
        answers,
        difference.found,
      )
  }
}
