import type { Failure, Position } from '../../protocol.ts'
import { codeFrame } from '../shared/code-frame.ts'
import { revive } from './revive.ts'

const stackLine = ({ name, file, line, column }: Position): string =>
  name ? `    at ${name} (${file}:${line}:${column})` : `    at ${file}:${line}:${column}`

/** Only the first line of the message heads the stack, so that no text of the user's reads as a frame. */
export function withStack<E extends Error>(error: E, stack: Position[]): E {
  error.stack = [`${error.name}: ${error.message.split('\n', 1)[0]}`, ...stack.map(stackLine)].join('\n')
  const frame = stack.length > 0 && codeFrame(stack)
  return frame ? Object.assign(error, { frame }) : error
}

export function toError({ name, message, stack, diff }: Failure): Error {
  const error = Object.defineProperty(new Error(message), 'name', {
    value: name,
    writable: true,
    configurable: true,
  })
  if (diff)
    Object.assign(error, { showDiff: true, actual: revive(diff.actual), expected: revive(diff.expected) })
  return withStack(error, stack)
}
