import { existsSync, readFileSync } from 'node:fs'
import type { AdapterSettings, Tolerance } from '../../../protocol.ts'
import { messageOf } from '../../shared/errors.ts'
import { writeAtomically } from '../../shared/write-atomically.ts'
import { compareImages } from './compare.ts'
import { type Bitmap, decodePng, encodePng } from '../../shared/png.ts'

export interface Shot {
  file: string
  /** For messages. */
  shownPath: string
  actual: Bitmap
  tolerance: Tolerance
  update: AdapterSettings['update']
  /** Says whether the baseline exists. Returns who first came to it in this run and what they found, if anyone did. */
  claim(exists: boolean): Promise<{ engine: string; value: unknown } | undefined>
}

export interface Rejection {
  message: string
  /** There was no baseline to compare with. */
  isUnjudged: boolean
  images: Partial<Record<'reference' | 'actual' | 'diff', Bitmap>>
}

/** The baselines that were missing in this run stay unreviewed for all of it, in retries and in other engines. */
export async function matchBaseline(shot: Shot): Promise<Rejection | undefined> {
  const { file, shownPath, actual, update } = shot
  const unjudged = (message: string): Rejection => ({ message, isUnjudged: true, images: { actual } })
  const write = (): undefined => void writeAtomically(file, encodePng(actual))
  const exists = existsSync(file)
  const first = await shot.claim(exists)
  const mayWrite = update === 'all' && !first

  if (update === 'none' && !exists) {
    return unjudged(
      `The baseline ${shownPath} is missing, and none is written in CI. Run vitest -u, review it and commit it.`,
    )
  }
  if (update === 'new' && !(first?.value ?? exists)) {
    if (!exists) write()
    return unjudged(
      `The baseline ${shownPath} was missing and has been written. Review it, then run the test again.`,
    )
  }

  let reference: Bitmap
  try {
    reference = decodePng(readFileSync(file))
  } catch (error) {
    if (mayWrite) return write()
    return unjudged(
      `The baseline ${shownPath} is not a readable PNG (${messageOf(error)}). Restore it, or run vitest -u to replace it.`,
    )
  }

  const mismatch = compareImages(reference, actual, shot.tolerance)
  if (!mismatch) return undefined
  if (mayWrite) return write()
  const remedy =
    update === 'all'
      ? `It is what ${first!.engine} produced in this same run, so -u cannot settle this.`
      : 'If the change is intended, run vitest -u.'
  const message = `The screenshot does not match ${shownPath}: ${mismatch.reason}.\n${remedy}`
  return { message, isUnjudged: false, images: { reference, actual, diff: mismatch.diff } }
}
