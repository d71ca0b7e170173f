import type { Failure, Frame } from '../../protocol.ts'
import { Damage } from './damage.ts'
import { FatalError, TestError } from './errors.ts'
import type { Instance } from './instance.ts'
import { parseStack } from './stack.ts'
import { STACK_OVERFLOW, isStackOverflow, wordTrap } from './traps.ts'

const MAX_FRAMES = 40
const MAX_MESSAGE = 20_000

/** `error` must be the latest thing to have happened in the instance, for its recorded positions to apply. */
export function framesOf(error: object, instance: Instance | undefined): Frame[] {
  const seen = new Set<string>()
  return parseStack(error)
    .map(({ functionIndex, offset = 0 }) => ({
      functionIndex,
      offset: instance?.positionOf(functionIndex) ?? offset,
    }))
    .filter(({ functionIndex, offset }) => seen.size < seen.add(`${functionIndex} ${offset}`).size)
    .slice(0, MAX_FRAMES)
}

function describe(error: unknown, instance: Instance | undefined): { name: string; message: string } {
  if (!(error instanceof Error)) return { name: 'Error', message: String(error) }
  if (isStackOverflow(error)) return STACK_OVERFLOW
  if (!(error instanceof WebAssembly.RuntimeError)) return { name: error.name, message: error.message }

  return {
    name: 'RuntimeError',
    message: wordTrap(error.message, instance?.program.opcodeAt(parseStack(error)[0]?.offset)),
  }
}

export function toFailure(error: unknown, instance: Instance | undefined): Failure<Frame> {
  const { name, message } = describe(error, instance)
  const cut = message.length - MAX_MESSAGE
  const origin = error instanceof Damage ? error.cause : error
  return {
    name,
    message: cut > 0 ? `${message.slice(0, MAX_MESSAGE)}… (${cut} more characters)` : message,
    stack: origin instanceof Error ? framesOf(origin, instance) : [],
    diff: error instanceof TestError ? error.diff : undefined,
    fatal: error instanceof FatalError || undefined,
  }
}
