import type * as Vitest from 'vitest'
import type { Position } from '../../../protocol.ts'
import { need } from '../missing.ts'

/** Vitest 3.2, 4.1 and 5 write an inline snapshot at a frame a few below one of this name. How many varies. */
export function inlineSnapshotStack(position: Position): Position[] {
  const call = { ...position, name: '' }
  return [{ ...call, name: '__INLINE_SNAPSHOT__' }, call, call, call, call]
}

/** Gives an assertion the error whose stack says where it was made. */
export function setAssertionSite({ chai }: typeof Vitest, assertion: object, site: Error): void {
  need(chai?.util, '"chai.util"').flag(assertion, 'error', site)
}

/** Vitest 4.1 and 5 export it from `vitest/runtime`, and Vitest 3.2 from `vitest/snapshot`. */
export async function loadSnapshotEnvironment(): Promise<new () => object> {
  const { VitestSnapshotEnvironment } = await import('vitest/runtime' as string)
    .catch(() => import('vitest/snapshot' as string))
    .catch(() => ({}))
  return need(VitestSnapshotEnvironment, '"VitestSnapshotEnvironment"')
}
