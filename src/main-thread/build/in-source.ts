// Strings and comments are matched only so that a name inside one is passed over.
const TOKENS = /"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'|`(?:\\[^]|[^`\\])*`|\/\/.*|\/\*[^]*?\*\/|[\w$]+/g

/** Whether a source names `VITEST`. Only running it shows what a guard lets in, so any mention counts. */
export function mayHoldTests(source: string): boolean {
  return source.includes('VITEST') && (source.match(TOKENS) ?? ([] as string[])).includes('VITEST')
}
