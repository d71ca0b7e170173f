export const STACK_OVERFLOW = { name: 'RangeError', message: 'Maximum call stack size exceeded' }
const BAD_CALL = 'null function or function signature mismatch'
const BAD_QUOTIENT = 'divide result unrepresentable'
const BAD_FLOAT = 'float unrepresentable in integer range'

const CALL_INDIRECT = 0x11
const isTruncation = (opcode = 0): boolean => opcode >= 0xa8 && opcode <= 0xb1

/** The first that matches applies. Firefox words some traps alike, and the opcode tells those apart. */
const WORDINGS: [RegExp, (opcode?: number) => string][] = [
  [/unreachable/i, () => 'unreachable'],
  [/by zero/i, () => 'divide by zero'],
  [/trunc|float unrepresentable|invalid conversion/i, () => BAD_FLOAT],
  [/integer overflow|result unrepresentable/i, (opcode) => (isTruncation(opcode) ? BAD_FLOAT : BAD_QUOTIENT)],
  [/call_indirect|indirect call|null function|signature mismatch|table index/i, () => BAD_CALL],
  [/unaligned/i, () => 'unaligned atomic access'],
  [/out of bounds/i, (opcode) => (opcode === CALL_INDIRECT ? BAD_CALL : 'memory access out of bounds')],
]

/** One wording for a trap in all engines. */
export function wordTrap(message: string, opcode?: number): string {
  // JavaScriptCore adds the JavaScript that made the call.
  const [cause] = message.split(' (evaluating ')
  return WORDINGS.find(([pattern]) => pattern.test(cause))?.[1](opcode) ?? cause
}

export const isStackOverflow = ({ name, message }: Error): boolean =>
  (name === 'RangeError' || name === 'InternalError') && /call stack size|too much recursion/i.test(message)
