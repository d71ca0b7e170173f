import { readFileSync } from 'node:fs'
import type { Position } from '../../protocol.ts'
import { attempt } from './inputs.ts'
import { decodeText, detectEncoding, lineEndOf } from './read-text.ts'
import { relativePath } from './paths.ts'

const LINES_AROUND = 2

const place = ({ name, file, line, column }: Position): string =>
  ` ❯ ${name && `${name} `}${relativePath(process.cwd(), file)}:${line}:${column}`

function excerpt(text: string, { line, column }: Position): string[] {
  const first = Math.max(1, line - LINES_AROUND)
  const lines = text
    .split('\n')
    .slice(first - 1, line + LINES_AROUND)
    .map((code, index) => `${String(first + index).padStart(7)}| ${code.replaceAll('\t', ' ')}`)
  return lines.toSpliced(line - first + 1, 0, `${'|'.padStart(8)}${' '.repeat(column)}^`)
}

/** A place with its code frame, for a source that Vitest does not know. */
export function framed(position: Position): string | undefined {
  const text = attempt(() => decodeText(readFileSync(position.file), position.file))
  return text === null ? undefined : [place(position), ...excerpt(text, position)].join('\n')
}

/** Vitest looks a source up by its URL, reads it as UTF-8 and splits it at LF. */
const vitestCanShow = (file: string, bytes: Buffer): boolean =>
  !/[#?]/.test(file) && detectEncoding(bytes) === 'utf-8' && lineEndOf(bytes.toString()) !== '\r'

/** The stack with its code frame, where Vitest's own would be missing or garbled. */
export function codeFrame([top, ...rest]: Position[]): string | null {
  return attempt(() => {
    const bytes = readFileSync(top.file)
    if (vitestCanShow(top.file, bytes)) return null
    return [place(top), ...excerpt(decodeText(bytes, top.file), top), ...rest.map(place), ''].join('\n')
  })
}
