// asc runs the transforms given to its API before the configured ones. This module is put
// last in the configuration, to stand for those of ours that must run after the user's.
import { fileURLToPath } from 'node:url'

type Hook = 'afterParse' | 'afterInitialize' | 'afterCompile'

export const LATE_TRANSFORM: string = fileURLToPath(import.meta.url)

let transforms: Partial<Record<Hook, (subject: unknown) => unknown>>[] = []

export function setLateTransforms(given: object[]): void {
  transforms = given
}

const forward =
  (hook: Hook) =>
  async (subject: unknown): Promise<void> => {
    for (const transform of transforms) await transform[hook]?.(subject)
  }

export default {
  afterParse: forward('afterParse'),
  afterInitialize: forward('afterInitialize'),
  afterCompile: forward('afterCompile'),
}
