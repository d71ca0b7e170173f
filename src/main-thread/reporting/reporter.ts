import type { Reporter, TestModule } from 'vitest/node'
import type { Orchestrator } from '../orchestrator.ts'
import { debug } from '../../shared/debug.ts'
import { benchTable } from './bench-table.ts'
import { showProgress } from './progress.ts'
import { verdictTable } from './verdict-table.ts'

/** A reporter is how a plugin hears of a run's start and end, and of Vitest's verdicts. */
export function addReporter(orchestrator: Orchestrator): void {
  const { vitest, debugPage } = orchestrator
  // Merged reports are replayed through the same hooks, with nothing to run.
  const isLive = !vitest.config.mergeReports
  const isOwn = ({ project }: Pick<TestModule, 'project'>): boolean => orchestrator.owns(project)
  let stopProgress: (() => void) | undefined

  const reporter: Reporter = {
    async onTestRunStart(specifications) {
      if (!isLive) return
      debug('the run starts')
      await orchestrator.startRun(specifications)
      stopProgress = showProgress(orchestrator.files.compiler, (message) => orchestrator.say(message))
    },
    onTestModuleCollected: (module) =>
      void (isOwn(module) && debugPage.showFile(orchestrator.engineOf(module.project), module)),
    onTestCaseReady: (test) =>
      void (isOwn(test) && debugPage.showTest(orchestrator.engineOf(test.project), test, true)),
    onTestCaseResult: (test) =>
      void (isOwn(test) && debugPage.showTest(orchestrator.engineOf(test.project), test, false)),
    async onTestModuleEnd(module) {
      if (!isOwn(module)) return
      debug(`${module.project.name} finished ${module.moduleId}`)
      if (module.errors().length > 0) debugPage.showFile(orchestrator.engineOf(module.project), module)
      await orchestrator.endFile(module)
    },
    async onTestRunEnd(modules) {
      stopProgress?.()
      await orchestrator.endRun()
      const own = modules.filter(isOwn)
      const { replayCount } = orchestrator
      if (replayCount > 0)
        orchestrator.say(
          `${replayCount} of ${own.length} AssemblyScript test files were replayed from the result cache.`,
        )
      const engineOf = (module: TestModule): string => orchestrator.engineOf(module.project).spec.name
      const table = (orchestrator.files.isBenchmarking ? benchTable : verdictTable)(
        own,
        engineOf,
        vitest.config.root,
      )
      if (table) orchestrator.say(table)
      debug('the run ends')
    },
  }

  vitest.config.reporters.push(reporter)
  // `vitest bench` has a list of its own before Vitest 5.
  const { benchmark } = vitest.config as { benchmark?: { reporters?: unknown } }
  if (benchmark?.reporters) benchmark.reporters = [benchmark.reporters, reporter].flat()
}
