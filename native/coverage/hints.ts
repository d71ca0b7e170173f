export type NodeHint = 'if' | 'else' | 'next'

/** The ignore comments of one file, in any of the spellings that Vitest's providers accept. */
export interface Hints {
  ignoresFile: boolean
  /** The hint in front of the token at each offset. */
  before: Map<number, NodeHint>
  /** Inclusive ranges of lines on which nothing that starts there is counted. */
  lines: { from: number; to: number }[]
}

const HINT =
  /^[/*\s]*(?:istanbul|[cv]8|node:coverage)\s+ignore\s+(if|else|next|file|start|stop)\b(?: +(\d+))?/
// Strings are matched only so that a comment marker inside one is passed over.
const STRING_OR_COMMENT =
  /"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'|`(?:\\[^]|[^`\\])*`|\/\/.*|\/\*[^]*?\*\//g
const TRIVIA = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y

export function readHints(text: string, lineAt: (offset: number) => number): Hints {
  const hints: Hints = { ignoresFile: false, before: new Map(), lines: [] }
  if (!text.includes('ignore')) return hints

  for (const { 0: token, index } of text.matchAll(STRING_OR_COMMENT)) {
    const [, kind, lineCount] = HINT.exec(token) ?? []
    if (!kind) continue
    const line = lineAt(index)
    if (kind === 'file') {
      hints.ignoresFile = true
    } else if (kind === 'start') {
      hints.lines.push({ from: line, to: Infinity })
    } else if (kind === 'stop') {
      for (const range of hints.lines) if (range.to === Infinity) range.to = line
    } else if (kind === 'next' && lineCount) {
      hints.lines.push({ from: line + 1, to: line + Number(lineCount) })
    } else {
      hints.before.set(nextToken(text, index), kind as NodeHint)
    }
  }
  return hints
}

/** The offset of the first token at or after `offset`. */
export function nextToken(text: string, offset: number): number {
  TRIVIA.lastIndex = offset
  TRIVIA.test(text)
  return TRIVIA.lastIndex
}
