import type { Discovery, Frame, Image, Step, Task } from '../../../protocol.ts'
import type { Reads } from '../data/index.ts'
import type { Answerer, LiveRunner, RunEvent, SideEvent } from './live-runner.ts'
import { stepKey } from '../../shared/steps.ts'

/** What renders markup. */
export interface Camera {
  photograph(html: string): Promise<Image>
}

/** All that an engine said of one file. Node's own checks, such as snapshots, are made again on a replay. */
export interface Recording {
  discovery?: Discovery<Frame>
  loadEvents: SideEvent[]
  steps: Map<string, RunEvent[]>
  photographs: Map<string, Image>
  /** The data files that it is true of. */
  reads?: Reads
}

export const emptyRecording = (): Recording => ({ loadEvents: [], steps: new Map(), photographs: new Map() })

/** Whether every test that is not marked to be skipped ran, and none needed a retry. */
export function isWhole({ discovery, steps }: Recording): boolean {
  const ran = ({ id, kind, mode, children }: Task<Frame>): boolean =>
    mode === 'skip' ||
    mode === 'todo' ||
    (kind === 'suite'
      ? children.every(ran)
      : steps.has(stepKey({ kind: 'test', task: id, name: '', attempt: 0, repeat: 0 })))
  return discovery !== undefined && ran(discovery.root)
}

/** Answers from a recording as far as that goes. For the rest it asks the engine, and adds to the recording. */
export class RecordedRunner {
  private readonly live: LiveRunner
  private readonly camera: Camera
  private readonly recording: Recording | undefined

  /** Without a recording, nothing is kept. */
  constructor(live: LiveRunner, camera: Camera, recording: Recording | undefined) {
    this.live = live
    this.camera = camera
    this.recording = recording
  }

  /** `events` is filled even if loading fails. */
  async load(events: SideEvent[]): Promise<Discovery<Frame>> {
    const { recording } = this
    if (recording?.discovery) {
      for (const event of recording.loadEvents) events.push(event)
      return recording.discovery
    }
    const discovery = await this.live.load((event) => events.push(event))
    if (recording) Object.assign(recording, { discovery, loadEvents: events })
    return discovery
  }

  async run(steps: Step[], onEvent: (event: RunEvent) => void, answer?: Answerer): Promise<void> {
    const recorded = this.recording?.steps
    // The cases that another engine asks for are not those that were recorded.
    if (!recorded || steps[0].property?.kind === 'replay') return this.live.run(steps, onEvent, answer)
    if (recorded.has(stepKey(steps[0]))) {
      for (const step of steps) {
        const events = recorded.get(stepKey(step))
        if (!events) return
        events.forEach(onEvent)
      }
      return
    }

    const events: RunEvent[] = []
    let finished = 0
    const record = (event: RunEvent): void => {
      events.push(event)
      if (event.event === 'outcome') recorded.set(stepKey(steps[finished++]), events.splice(0))
      onEvent(event)
    }
    await this.live.run(steps, record, answer)
  }

  async photograph(html: string): Promise<Image> {
    const image = this.recording?.photographs.get(html) ?? (await this.camera.photograph(html))
    this.recording?.photographs.set(html, image)
    return image
  }

  close(): void {
    this.live.close()
  }
}
