const COMMENT_OR_STRING = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`|\/\/[^\n]*|\/\*.*?\*\//gs

/** The little that must be known of a source to find the files that others depend on without importing them. */
export interface Outline {
  imports: string[]
  declaresGlobals: boolean
}

export function outlineOf(text: string): Outline {
  const strings: string[] = []
  const code = text.replace(COMMENT_OR_STRING, (token) =>
    token.startsWith('/') ? ' ' : `"${strings.push(token.slice(1, -1)) - 1}"`,
  )
  return {
    imports: [...code.matchAll(/\b(?:from|import)\s*"(\d+)"/g)].map(([, index]) => strings[Number(index)]),
    declaresGlobals: /@global\b/.test(code),
  }
}
