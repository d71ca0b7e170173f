import { isAbsolute } from 'node:path'
import { fileURLToPath } from 'node:url'
import { inspect } from 'node:util'
import type { Failure, Position } from '../../../protocol.ts'
import { fatal } from '../../shared/errors.ts'
import { slash } from '../../shared/paths.ts'

const OUR_CODE = fileURLToPath(new URL('../../../', import.meta.url))
const FRAME = /^\s+at (?:async )?(?:(.*?) \()?(.+?)(?:\?\S*)?:(\d+):(\d+)\)?$/gm

/** The frames of a stack that are in files, less those that called the transform. */
function positionsOf(stack: string): Position[] {
  const positions = [...stack.matchAll(FRAME)].flatMap(([, name = '', place, line, column]) => {
    const file = place.startsWith('file:') ? fileURLToPath(place) : place
    return isAbsolute(file) ? [{ name, file, line: Number(line), column: Number(column) }] : []
  })
  return positions
    .filter(({ file }) => !file.startsWith(OUR_CODE) && !/[\\/]dist[\\/]asc\.js$/.test(file))
    .map((position) => ({ ...position, file: slash(position.file) }))
}

/** What a transform threw. asc's own report of that names no transform, and fails on anything but an `Error`. */
export class TransformCrash extends Error {
  private readonly positions: Position[]

  constructor(transform: string, step: string, thrown: unknown) {
    const isError = thrown instanceof Error
    super(
      `the transform ${transform} failed ${step}: ${isError ? String(thrown) : `it threw ${inspect(thrown)}`}`,
    )
    this.positions = positionsOf((isError && thrown.stack) || '')
  }

  asFailureOf(file: string): Failure {
    return { ...fatal(`Cannot compile ${file}: ${this.message}`, 'CompileError'), stack: this.positions }
  }
}
