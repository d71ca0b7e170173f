import type { EngineValues, Frame, Outcome, Step } from '../../../protocol.ts'
import { messageOf } from '../../shared/errors.ts'
import { identifyTasks } from './identity.ts'
import type { RecordedRunner } from './recorded-runner.ts'

/**
 * Runs single tests of a file in another engine, only to learn their values. Waiting for that
 * engine's own run instead would depend on Vitest's order, and with one worker would never end.
 */
export class Witness {
  private readonly engine: string
  private readonly runner: Promise<RecordedRunner>
  private ids: Promise<Map<string, number>> | undefined

  constructor(engine: string, runner: Promise<RecordedRunner>) {
    this.engine = engine
    this.runner = runner
  }

  async ask(identity: string, step: Step): Promise<EngineValues> {
    const { engine } = this
    try {
      const task = (await (this.ids ??= this.load())).get(identity)
      if (task === undefined) return { engine, skipped: true }
      let outcome!: Outcome<Frame>
      await (
        await this.runner
      ).run([{ ...step, task }], (event) => void (event.event === 'outcome' && (outcome = event.outcome)))
      if (outcome.skipped && outcome.failures.length === 0) return { engine, skipped: true }
      const checks = outcome.checks
        .filter((check) => check.kind === 'acrossEngines')
        .map((check) => ({ ...check, stack: [] }))
      return { engine, checks, failure: outcome.failures[0]?.message }
    } catch (error) {
      return { engine, checks: [], failure: messageOf(error) }
    }
  }

  close(): void {
    this.runner.then((runner) => runner.close()).catch(() => {})
  }

  private async load(): Promise<Map<string, number>> {
    const { root, failures } = await (await this.runner).load([])
    if (failures.length > 0) throw new Error(failures[0].message)
    return new Map(
      [...identifyTasks(root)].filter(([, { isSkipped }]) => !isSkipped).map(([id, { key }]) => [key, id]),
    )
  }
}
