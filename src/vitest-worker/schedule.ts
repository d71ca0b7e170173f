import type { Log, Outcome, Step } from '../../protocol.ts'
import { stepKey } from '../shared/steps.ts'
import type { Link } from './link.ts'

const BATCH = 500

export const print = ({ level, text }: Log): void => console[level]('%s', text)

/**
 * Vitest asks for one step at a time, and a round trip for each would be slow. So the engine runs
 * ahead along the plan, for as long as all passes, and its outcomes wait here until they are asked for.
 */
export class Schedule {
  private readonly link: Link
  private readonly makePlan: () => Step[]
  private plan: { steps: Step[]; indices: Map<string, number> } | undefined
  private readonly results = new Map<string, { logs: Log[]; outcome?: Outcome }>()
  /** The keys of the steps that the engine is yet to finish, in order. */
  private running: string[] = []
  private batch: Promise<void> | undefined
  private wake: () => void = () => {}
  private fail: (error: unknown) => void = () => {}

  /** The plan is made on first need, when Vitest has applied its filters. */
  constructor(link: Link, makePlan: () => Step[]) {
    this.link = link
    this.makePlan = makePlan
    link.port.onEvent = (message) => {
      for (const event of message.event === 'steps' ? message.events : []) {
        if ('log' in event) this.results.get(this.running[0])!.logs.push(event.log)
        else this.results.get(this.running.shift()!)!.outcome = event.outcome
      }
      this.wake()
    }
  }

  /** Prints the step's output while it waits, so that Vitest files it under the right test. */
  async take(step: Step): Promise<Outcome> {
    const key = stepKey(step)
    for (let asked = false; ;) {
      const result = this.results.get(key)
      result?.logs.splice(0).forEach(print)
      if (result?.outcome) {
        this.results.delete(key)
        return result.outcome
      }
      if (!this.batch) {
        if (asked) throw new Error('The engine gave no result for this test.')
        asked = true
        this.start(step)
      }
      await new Promise<void>((resolve, reject) => {
        this.wake = resolve
        this.fail = reject
      })
    }
  }

  private start(first: Step): void {
    const steps = [first, ...this.after(first)]
    this.running = steps.map(stepKey)
    for (const key of this.running) this.results.set(key, { logs: [] })
    this.batch = this.link.session
      .run(steps)
      .catch((error) => this.fail(error))
      .finally(() => {
        for (const key of this.running.splice(0)) this.results.delete(key)
        this.batch = undefined
        this.wake()
      })
  }

  private after(step: Step): Step[] {
    if (!this.plan) {
      const steps = this.makePlan()
      this.plan = { steps, indices: new Map(steps.map((each, index) => [stepKey(each), index])) }
    }
    const index = this.plan.indices.get(stepKey({ ...step, attempt: 0 }))
    if (index === undefined) return []
    return this.plan.steps.slice(index + 1, index + BATCH).filter((each) => !this.results.has(stepKey(each)))
  }
}
