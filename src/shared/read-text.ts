import { readFileSync } from 'node:fs'

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32'

/** By the byte-order mark or, without one, by the zero bytes of a first character that is ASCII. */
export function detectEncoding([a, b, c, d]: Uint8Array): Encoding {
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) return 'utf-32'
  if ((a === 0xff && b === 0xfe) || b === 0) return 'utf-16le'
  if ((a === 0xfe && b === 0xff) || a === 0) return 'utf-16be'
  return 'utf-8'
}

/** A stray CR among LFs ends no line, for asc as for Vitest. */
export const lineEndOf = (text: string): string =>
  ['\r\n', '\n', '\r'].find((end) => text.includes(end)) ?? '\n'

/** Text as it would be in a clean file: no byte-order mark, and lines that end in LF. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const encoding = detectEncoding(bytes)
  const refusal = (found: string): Error => new Error(`Cannot read ${file}: ${found}. Save it as UTF-8.`)
  if (encoding === 'utf-32') throw refusal('it is encoded as UTF-32')

  // A stray byte in a package is not the user's to fix, and asc itself lets it pass.
  const fatal = !/[\\/]node_modules[\\/]/.test(file)
  try {
    const text = new TextDecoder(encoding, { fatal }).decode(bytes)
    return text.replaceAll(lineEndOf(text), '\n')
  } catch {
    const [valid] = new TextDecoder(encoding).decode(bytes).split('\ufffd', 1)
    const guess =
      encoding === 'utf-8' ? ', and looks like a legacy code page such as Windows-1252 (Latin-1)' : ''
    throw refusal(`line ${valid.split('\n').length} is not valid ${encoding.toUpperCase()}${guess}`)
  }
}

export const readText = (file: string): string => decodeText(readFileSync(file), file)
