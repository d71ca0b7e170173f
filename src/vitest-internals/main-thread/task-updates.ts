// Reporters hear of results only after Vitest has parsed their stacks. These ways in are the same in 3.2, 4.1 and 5.
import type { TestProject, Vitest } from 'vitest/node'
import { need } from '../missing.ts'

interface Result {
  state: string
  errors?: { message?: string; cause?: { message?: string } }[]
}

/** What a worker says of a test file. Changes to `meta` and `result` take effect. */
export interface FileUpdate {
  project: TestProject
  file: string
  meta: Record<string, unknown>
  result: Result
}

export interface UpdateListener {
  /** For each error of a test, suite or file, and for each unhandled one. */
  onError(error: unknown): void
  onFile(update: FileUpdate): unknown
}

type Pack = [id: string, result: Result | undefined, meta: Record<string, unknown> | undefined]

interface TestRun {
  updated(packs: Pack[], ...rest: unknown[]): Promise<void>
}

export function beforeReporting(vitest: Vitest, listener: UpdateListener): void {
  const { state } = vitest
  const run = need((vitest as unknown as { _testRun?: TestRun })._testRun, '"_testRun"')
  const updated = need(run.updated, '"_testRun.updated"').bind(run)
  const catchError = need(state.catchError, '"state.catchError"').bind(state)

  run.updated = (packs, ...rest) => {
    for (const [id, result, meta = {}] of packs) {
      const task = state.idMap.get(id)
      const entity = task && state.getReportedEntity(task)
      // The type checker reports files too, but runs nothing.
      if (result && entity?.type === 'module' && task!.file.pool !== 'typescript' && !meta.typecheck)
        listener.onFile({ project: entity.project, file: entity.moduleId, meta, result })
      for (const error of result?.errors ?? []) listener.onError(error)
    }
    return updated(packs, ...rest)
  }
  state.catchError = (error, type) => {
    listener.onError(error)
    catchError(error, type)
  }
}
