// The form in which cases are stored and sent. Counterexample files hold it, so it must stay readable for good.
import type { StoredCase, StoredChoice } from '../../../../protocol.ts'
import { type Case, type Choice, floatChoice, intChoice, listChoice, unitsChoice } from './choice.ts'

function storeChoice(choice: Choice): StoredChoice {
  switch (choice.kind) {
    case 'list':
      return choice.value.map(toStored)
    case 'int':
      return `int ${choice.value}`
    case 'bytes':
      return `bytes ${choice.value.map((byte) => byte.toString(16).padStart(2, '0')).join('')}`
    case 'string':
      return `string ${choice.value.map((unit) => String.fromCharCode(unit)).join('')}`
    case 'float':
      if (choice.nanBits !== undefined) return `float NaN:0x${choice.nanBits.toString(16)}`
      return `float ${Object.is(choice.value, -0) ? '-0' : choice.value}`
  }
}

/** The bounds are not stored. They come from the draws, when the case is run. */
function readChoice(stored: StoredChoice): Choice {
  if (typeof stored !== 'string') return { ...listChoice(Infinity), value: stored.map(fromStored) }
  const kind = stored.slice(0, stored.indexOf(' '))
  const text = stored.slice(kind.length + 1)
  if (kind === 'int') return intChoice(BigInt(text), BigInt(text))
  if (kind === 'string')
    return { ...unitsChoice(kind, Infinity), value: text.split('').map((unit) => unit.charCodeAt(0)) }
  if (kind === 'bytes')
    return {
      ...unitsChoice(kind, Infinity),
      value: (text.match(/../g) ?? []).map((hex) => parseInt(hex, 16)),
    }
  const [value, bits] = text.split(':')
  return { ...floatChoice(64, NaN, NaN), value: Number(value), nanBits: bits ? BigInt(bits) : undefined }
}

export const toStored = (choices: Case): StoredCase => choices.map(storeChoice)

export const fromStored = (stored: StoredCase): Case => stored.map(readChoice)
