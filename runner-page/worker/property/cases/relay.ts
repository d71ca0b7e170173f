import type { Log, PropertyAnswer, PropertyQuestion, WorkerEvent } from '../../../../protocol.ts'
import { ask, send } from '../../events.ts'

/** The watchdog's own grace is several times this, so it need not hear of a deadline that is only so much later. */
const SLACK = 500

/** Stands between a property's thousands of cases and Node, and lets through what one test would say. */
export class Relay {
  /** Where logs go. While it is unset, they are dropped. */
  logs: Log[] | undefined
  /** Whether coverage counts. */
  isCounting = true
  private readonly counts = new Map<number, number>()
  private announcedDeadline = -Infinity

  take(event: WorkerEvent): void {
    if (event.event === 'phase') this.announce(event.name, event.timeout)
    else if (event.event === 'log') this.logs?.push(event.log)
    else if (event.event !== 'coverage') send(event)
    else if (this.isCounting)
      for (const [counter, hits] of event.counts)
        this.counts.set(counter, (this.counts.get(counter) ?? 0) + hits)
  }

  /** Tells the watchdog that the worker may be busy for this long. 0 is no limit. */
  announce(name: string, timeout: number): void {
    const deadline = timeout > 0 ? performance.now() + timeout : Infinity
    if (deadline <= this.announcedDeadline + SLACK) return
    this.announcedDeadline = deadline
    send({ event: 'phase', name, timeout })
  }

  /** The watchdog rests while Node answers, and forgets what it was told. */
  ask(question: PropertyQuestion): Promise<PropertyAnswer> {
    this.announcedDeadline = -Infinity
    return ask(question)
  }

  close(): void {
    for (const log of this.logs ?? []) send({ event: 'log', log })
    if (this.counts.size > 0) send({ event: 'coverage', counts: [...this.counts] })
  }
}
