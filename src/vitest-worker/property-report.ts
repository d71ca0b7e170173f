import { basename } from 'node:path'
import { inspect } from 'node:util'
import type { TestContext } from 'vitest'
import type { Portable, Position, PropertyDraw, PropertyFailure } from '../../protocol.ts'
import { attempt } from '../shared/inputs.ts'
import { readText } from '../shared/read-text.ts'
import { forbidPassing } from '../vitest-internals/worker/tasks.ts'
import { describeValue } from './first-difference.ts'
import { revive } from './revive.ts'

const MAX_ROWS = 200
const MAX_SOURCE = 100
const PRINTING = {
  depth: 20,
  maxArrayLength: 1000,
  maxStringLength: 2000,
  breakLength: 100,
  customInspect: false,
}

const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`
const indent = (text: string, by: number): string => text.replace(/^/gm, ' '.repeat(by))

function print(value: Portable): string {
  const revived = revive(value)
  // One NaN is not like another, and the bits may be what matters.
  if (Number.isNaN(revived)) return describeValue(value)
  if (typeof revived === 'bigint') return String(revived)
  const line = inspect(revived, { ...PRINTING, compact: true, breakLength: Infinity })
  return line.length <= PRINTING.breakLength ? line : inspect(revived, PRINTING)
}

function describeLine([place]: Position[]): string {
  if (!place) return '  (in a library)'
  const source = attempt(() => readText(place.file).split('\n')[place.line - 1].trim()) ?? ''
  const cut = source.length > MAX_SOURCE ? `${source.slice(0, MAX_SOURCE)}…` : source
  return `  ${basename(place.file)}:${place.line}  ${cut}`
}

/** Each value under the line that drew it. Those that one line drew in turn share their rows. */
function describeDraws(draws: PropertyDraw[]): string[] {
  const rows: string[] = []
  let latestLine = ''
  for (const { value, stack } of draws) {
    const [line, printed] = [describeLine(stack), print(value)]
    const joined = `${rows.at(-1)}, ${printed}`
    if (line !== latestLine) rows.push((latestLine = line), indent(printed, 4))
    else if (joined.length <= PRINTING.breakLength) rows[rows.length - 1] = joined
    else rows.push(`${rows.pop()},`, indent(printed, 4))
  }
  return rows.length > MAX_ROWS ? [...rows.slice(0, MAX_ROWS), '  … and more'] : rows
}

function describeSearch({ origin, cases, seed, steps, ranOutOfTime }: PropertyFailure): string {
  const found = {
    stored: 'on a kept counterexample',
    random: `after ${counted(cases, 'case')} (--sequence.seed=${seed})`,
    fuzz: `after ${counted(cases, 'case')} of a guided search`,
  }[origin]
  const shrunk = steps > 0 ? `, and was shrunk in ${counted(steps, 'step')}` : ''
  return `The property failed ${found}${shrunk}.${ranOutOfTime ? ' Shrinking ran out of time, so there may be a smaller case.' : ''}`
}

function describeFile({ path, unwritten }: NonNullable<PropertyFailure['file']>): string {
  if (!unwritten) return `The case is kept in ${path}`
  return `The case was not kept: ${unwritten.reason}. To keep it, save this as ${path}\n${unwritten.text.trimEnd()}`
}

function describeProperty(failure: PropertyFailure): string {
  const { draws, file } = failure
  return [
    `${describeSearch(failure)} It drew${draws.length > 0 ? ':' : ' nothing.'}`,
    ...describeDraws(draws),
    ...(file ? [describeFile(file)] : []),
  ].join('\n')
}

/** Adds the failing case to the first of a property's errors. */
export function reportProperty(context: TestContext, failure: PropertyFailure, errors: Error[]): void {
  if (errors.length === 0) {
    forbidPassing(context)
    errors.push(
      new Error(
        'The property is not repeatable: a value differed across engines, but not when its case was run again.',
      ),
    )
  }
  errors[0].message += `\n\n${describeProperty(failure)}`
}
