import type { DiagnosticMessage } from 'assemblyscript/asc'
import type { Failure, Position } from '../../protocol.ts'
import { fatal } from '../shared/errors.ts'
import { absolutePath } from '../shared/paths.ts'

const SHOWN_ERRORS = 10
const CLOSURE_HINT =
  'Hint: AssemblyScript has no closures, so a callback cannot use a variable of the function around it. ' +
  'Move the variable to module level.'

function positionOf({ range }: DiagnosticMessage, root: string, texts: Map<string, string>): Position[] {
  const path = range?.source?.normalizedPath
  const text = path && texts.get(path)
  if (!text) return []
  const lines = text.slice(0, range.start).split('\n')
  return [{ name: '', file: absolutePath(root, path), line: lines.length, column: lines.at(-1)!.length + 1 }]
}

/** asc's own words and code frames, with the first place in the user's code as the stack. */
export function compileFailure(
  output: string,
  errors: DiagnosticMessage[],
  root: string,
  texts: Map<string, string>,
): Failure {
  const reports = output.split(/\r?\n\r?\n/).filter((report) => report.startsWith('ERROR'))
  const parts = reports.slice(0, SHOWN_ERRORS)
  if (reports.length > SHOWN_ERRORS) parts.push(`... and ${reports.length - SHOWN_ERRORS} more errors.`)
  if (errors.some(({ message }) => message.includes('Closures'))) parts.push(CLOSURE_HINT)
  const stack = errors.flatMap((error) => positionOf(error, root, texts)).slice(0, 1)
  return { ...fatal(`${parts.join('\n\n')}\n`, 'CompileError'), stack }
}
