import type { Position } from '../../../protocol.ts'
import type { CodeMap } from '../../shared/artifact.ts'
import { attempt } from '../../shared/inputs.ts'
import { absolutePath, slash } from '../../shared/paths.ts'
import { createLocator } from '../build/code-map.ts'

/** An error as it arrives from a test. */
export interface ReportedError {
  message?: unknown
  stack?: unknown
  cause?: unknown
  errors?: unknown
  /** Vitest 3's copy of the stack. */
  stackStr?: string
  /** Vitest's parsed stack. */
  stacks?: unknown
  /** Vitest prints this below the message. */
  codeFrame?: string
}

interface MappedBuild {
  root: string
  code: CodeMap
}

export interface StackSources {
  buildNamed(name: string): MappedBuild | undefined
  /** Whether a frame's path is that of generated code, which no file on disk shows. */
  isGenerated(path: string): boolean
  codeFrame(position: Position): string | undefined
}

const V8_FRAME = /^\s+at /
const OTHER_FRAME = /^[^\s@]*@|@(https?|blob):/
/** Every engine prints the module's name somewhere before this. WebKit gives no offset of its own. */
const WASM_FRAME = /(as_[0-9a-f]{12}).*wasm-function\[(\d+)\](?::0x([0-9a-f]+))?/
/** Vitest 3.2 prints V8's frames itself, with the offset as a column that counts from 1. */
const MAPPED_WASM_FRAME = /wasm:\/\/wasm\/(as_[0-9a-f]{12})-\w+:1:(\d+)/
const SCRIPT_FRAME =
  /(?:^\s+at |[(@])(?:async )?(?:file:\/\/|https?:\/\/[^/]+)?((?:\/|\w:)[^?]*?)(?:\?.*)?:\d+:\d+\)?$/
/** How asc's glue ends the message of an abort. */
const ABORT_PLACE = /:(\d+):(\d+)$/

function pathOf(frame: string): string {
  const path = SCRIPT_FRAME.exec(frame)?.[1] ?? ''
  return slash(frame.includes('://') ? (attempt(() => decodeURI(path)) ?? path) : path)
}

function wasmFrameOf(line: string): { name: string; index?: number; offset: number } | undefined {
  const [, name, index, offset = '0'] = WASM_FRAME.exec(line) ?? []
  if (name) return { name, index: Number(index), offset: parseInt(offset, 16) }
  const [, mappedName, column] = MAPPED_WASM_FRAME.exec(line) ?? []
  return mappedName ? { name: mappedName, offset: Number(column) - 1 } : undefined
}

/** An offset outside the frame's function is unknown. The locator would give the function's first line for it. */
function positionIn(
  { root, code }: MappedBuild,
  { index, offset }: { index?: number; offset: number },
): Position[] {
  const [holder] =
    Object.entries(code.functions).find(([, { start, end }]) => start <= offset && offset < end) ?? []
  const functionIndex = Number(holder)
  if (!holder || (index ?? functionIndex) !== functionIndex) return []
  return createLocator(root, code)([{ functionIndex, offset }])
}

/** The place that an abort states. It is exact, where the optimiser may have merged the code of several. */
function statedPosition({ root, code }: MappedBuild, message: unknown): Position | undefined {
  const [place, line, column] = ABORT_PLACE.exec(String(message)) ?? []
  const source = code.sources.find(
    ({ path, isUsers }) => isUsers && String(message).endsWith(` in ${path}${place}`),
  )
  return (
    source && { name: '', file: absolutePath(root, source.path), line: Number(line), column: Number(column) }
  )
}

function rewrite(error: ReportedError, stack: string, sources: StackSources): void {
  const lines = stack.split('\n')
  const isV8 = lines.some((line) => V8_FRAME.test(line))
  const isFrame = (line: string): boolean => (isV8 ? V8_FRAME : OTHER_FRAME).test(line)
  const located = new Set<string>()

  const entries = lines.flatMap((line): (string | Position)[] => {
    if (!isFrame(line)) return [line]
    const frame = wasmFrameOf(line)
    const build = frame && sources.buildNamed(frame.name)
    if (!build) return sources.isGenerated(pathOf(line)) ? [] : [line]
    // A recursion shows once.
    if (located.has(line)) return []
    const positions = positionIn(build, frame)
    const stated = located.size === 0 && statedPosition(build, error.message)
    located.add(line)
    return stated ? [{ ...stated, name: positions[0]?.name ?? '' }] : positions
  })
  if (located.size === 0 && entries.length === lines.length) return

  function format({ name, file, line, column }: Position): string {
    const place = `${file}:${line}:${column}`
    return isV8 ? `    at ${name ? `${name} (${place})` : place}` : `${name}@${place}`
  }
  error.stack = entries.map((entry) => (typeof entry === 'string' ? entry : format(entry))).join('\n')
  if (error.stackStr) error.stackStr = error.stack as string
  delete error.stacks
  const top = entries.find((entry) => typeof entry !== 'string' || isFrame(entry))
  if (typeof top === 'object') error.codeFrame = sources.codeFrame(top)
}

/** Replaces the WASM frames of an error and its causes with places in the AssemblyScript sources. */
export function mapStacks(thrown: unknown, sources: StackSources, seen: Set<unknown> = new Set()): void {
  if (typeof thrown !== 'object' || !thrown || seen.has(thrown)) return
  seen.add(thrown)
  const error = thrown as ReportedError
  if (typeof error.stack === 'string') rewrite(error, error.stack, sources)
  for (const inner of [error.cause, error.errors].flat()) mapStacks(inner, sources, seen)
}
