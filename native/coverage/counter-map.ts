/** A place in a file as Istanbul writes it: lines from 1, columns from 0. */
export interface Position {
  line: number
  column: number
}

export interface Span {
  start: Position
  end: Position
}

export type BranchType = 'if' | 'switch' | 'cond-expr' | 'binary-expr' | 'default-arg'

/** What can be covered in one file. Each `counter` is numbered from 0 within the file. */
export interface FileItems {
  statements: { counter: number; span: Span }[]
  functions: { counter: number; name: string; method?: string; head: Span; body: Span }[]
  /** An arm with no span is an `else` that is not written. */
  branches: { type: BranchType; span: Span; arms: { counter: number; span?: Span }[] }[]
  counters: number
}

/** One file's items with their hits, indexed by counter. */
export interface FileCounts {
  items: FileItems | null
  hits: number[]
  problem?: string
}

export interface CoveredFile {
  /** asc's `normalizedPath`: relative to the project root, with forward slashes. */
  path: string
  /** The binary's number for this file's counter 0. */
  firstCounter: number
  /** `null` when a hint ignores the whole file. */
  items: FileItems | null
  /** Why the counts of this file cannot be trusted, if so. */
  problem?: string
}

/** What the counters of one binary stand for. Plain JSON, with no absolute path. */
export interface CounterMap {
  files: CoveredFile[]
  /** The project's other files in the binary: AssemblyScript too, so no JavaScript tool should read them. */
  otherFiles: string[]
}
