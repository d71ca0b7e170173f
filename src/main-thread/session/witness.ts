import type { EngineValues, Frame, Outcome, Step, Task } from '../../../protocol.ts'
import { messageOf } from '../../shared/errors.ts'
import { createLocator } from '../build/code-map.ts'
import { pairTasks } from './pairing.ts'
import { locateDiscovery } from './positions.ts'
import type { RecordedRunner } from './recorded-runner.ts'
import type { Venue } from './venue.ts'

type Peer = Pick<Venue, 'engineName' | 'programFor' | 'resultsFor' | 'runnerFor'>

/**
 * Runs single tests of a file in another engine, only to learn their values. Waiting for that
 * engine's own run instead would depend on Vitest's order, and with one worker would never end.
 */
export class Witness {
  private readonly engine: string
  private readonly pairs: Promise<ReturnType<typeof pairTasks>>
  private runner: RecordedRunner | undefined
  private isClosed = false

  /** `root` is the tree that the asking engine declared. */
  constructor(peer: Peer, file: string, root: Task) {
    this.engine = peer.engineName
    this.pairs = this.load(peer, file).then((theirs) => pairTasks(root, theirs))
  }

  async ask(step: Step): Promise<EngineValues> {
    const { engine } = this
    try {
      const task = (await this.pairs).get(step.task)
      if (typeof task !== 'number') return { engine, absent: task ?? 'undeclared' }
      let outcome!: Outcome<Frame>
      await this.runner!.run([{ ...step, task }], (event) => {
        if (event.event === 'outcome') outcome = event.outcome
      })
      if (outcome.skipped && outcome.failures.length === 0) return { engine, absent: 'skipped' }
      const checks = outcome.checks
        .filter((check) => check.kind === 'acrossEngines')
        .map((check) => ({ ...check, stack: [] }))
      return { engine, checks, digests: outcome.digests, failure: outcome.failures[0]?.message }
    } catch (error) {
      return { engine, checks: [], failure: messageOf(error) }
    }
  }

  close(): void {
    this.isClosed = true
    this.runner?.close()
  }

  private async load(peer: Peer, file: string): Promise<Task> {
    const program = await peer.programFor(file)
    this.runner = peer.runnerFor(program, await peer.resultsFor(program)?.read())
    if (this.isClosed) this.runner.close()
    const locate = createLocator(program.root, program.artifact.code)
    const { root, failures } = locateDiscovery(locate, await this.runner.load([]))
    if (failures.length > 0) throw new Error(failures[0].message)
    return root
  }
}
