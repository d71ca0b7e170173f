const byteOf = (character: string): number => character.charCodeAt(0)
const [BACKSLASH, BACKTICK, DOLLAR, BRACE, RETURN, HEX] = [...'\\`${\rx'].map(byteOf)
const UNKNOWN = -1

/** A value for each byte that is a key. */
function table(entries: [string, number][]): Int16Array {
  const values = new Int16Array(256).fill(UNKNOWN)
  for (const [character, value] of entries) values[byteOf(character)] = value
  return values
}

const ESCAPES = table(
  Object.entries({ 0: '\0', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' })
    .concat([...'\\`${'].map((itself) => [itself, itself]))
    .map(([letter, meaning]) => [letter, byteOf(meaning)]),
)
const DIGITS = table([...'0123456789abcdefABCDEF'].map((digit) => [digit, parseInt(digit, 16)]))

/**
 * The characters of the template literal whose backtick is at `start`, a byte each, and the offset after it. Nothing
 * if it has a substitution, a rare escape, or a character beyond ASCII. The bytes overwrite the literal in `source`.
 */
export function readTemplate(
  source: Uint8Array,
  start: number,
): { bytes: Uint8Array; end: number } | undefined {
  const value = source.subarray(start)
  let length = 0
  for (let at = start + 1; at < source.length; at++) {
    let byte = source[at]
    if (byte === BACKTICK) return { bytes: value.subarray(0, length), end: at + 1 }
    if (byte === BACKSLASH) {
      const letter = source[++at]
      byte = letter === HEX ? (DIGITS[source[++at]] << 4) | DIGITS[source[++at]] : ESCAPES[letter]
      if (byte < 0) return undefined
    } else if (byte > 0x7f || byte === RETURN || (byte === DOLLAR && source[at + 1] === BRACE)) {
      return undefined
    }
    value[length++] = byte
  }
  return undefined
}
