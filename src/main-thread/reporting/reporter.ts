import type { Reporter, TestModule, TestProject, TestSpecification } from 'vitest/node'
import { debug } from '../../shared/debug.ts'
import { benchTable } from './bench-table.ts'
import type { DebugPage, ShownEngine } from './debug-page.ts'
import { type CompileProgress, showProgress } from './progress.ts'
import type { Column } from './table.ts'
import { verdictTable } from './verdict-table.ts'

export interface ReportedProject extends Column {
  engine: ShownEngine & { benchmarkWarning?: string }
  isBench(file: string): boolean
}

/** What is told of a run's course. */
export interface ReportedRun {
  /** Nothing for a project that is not an engine's. */
  describe(project: TestProject): ReportedProject | undefined
  startRun(specifications: readonly TestSpecification[]): Promise<void>
  endFile(module: TestModule): Promise<{ isReplay: boolean }>
  endRun(): Promise<void>
}

export interface Outlets {
  compiler: CompileProgress
  debugPage: DebugPage
  say(message: string): void
}

/** A reporter is how a plugin hears of a run's start and end, and of Vitest's verdicts. */
export function createReporter(
  run: ReportedRun,
  outlets: Outlets,
  { root, mergeReports }: { root: string; mergeReports?: string },
): Reporter {
  const { compiler, debugPage } = outlets
  const engineOf = ({ project }: { project: TestProject }): ShownEngine | undefined =>
    run.describe(project)?.engine
  let stopProgress: (() => void) | undefined
  let replays = 0

  function summarise(own: TestModule[]): void {
    if (replays > 0)
      outlets.say(
        `${replays} of ${own.length} AssemblyScript test files were replayed from the result cache.`,
      )
    const columnOf = (module: TestModule): ReportedProject => run.describe(module.project)!
    const isBenchmarking = own.some((module) => columnOf(module).isBench(module.moduleId))
    const table = (isBenchmarking ? benchTable : verdictTable)(own, columnOf, root)
    if (table) outlets.say(table)
    const warnings = isBenchmarking
      ? own.flatMap((module) => columnOf(module).engine.benchmarkWarning ?? [])
      : []
    for (const warning of new Set(warnings)) outlets.say(warning)
  }

  return {
    async onTestRunStart(specifications) {
      replays = 0
      // Merged reports are replayed through the same hooks, with nothing to run.
      if (mergeReports) return
      debug('the run starts')
      await run.startRun(specifications)
      stopProgress = showProgress(compiler, (message) => outlets.say(message))
    },
    onTestModuleCollected: (module) => debugPage.showFile(engineOf(module), module),
    onTestCaseReady: (test) => debugPage.showTest(engineOf(test), test, true),
    onTestCaseResult: (test) => debugPage.showTest(engineOf(test), test, false),
    async onTestModuleEnd(module) {
      if (!engineOf(module)) return
      debug(`${module.project.name} finished ${module.moduleId}`)
      if (module.errors().length > 0) debugPage.showFile(engineOf(module), module)
      if ((await run.endFile(module)).isReplay) replays++
    },
    async onTestRunEnd(modules) {
      stopProgress?.()
      await run.endRun()
      summarise(modules.filter(engineOf))
      debug('the run ends')
    },
  }
}
